oxiward_library(oxiward_plot SOURCES envelope.cc panel.cc svg.cc DEPS oxiward_text)

oxiward_test(plot_test SOURCES plot_test.cc DEPS oxiward_plot)
