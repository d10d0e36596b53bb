oxiward_library(oxiward_plot SOURCES envelope.cc panel.cc svg.cc DEPS oxiward_text)
