oxiward_library(oxiward_plot SOURCES envelope.cc panel.cc svg.cc DEPS oxiward_text)
set_target_properties(oxiward_plot PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

oxiward_test(plot_test SOURCES plot_test.cc DEPS oxiward_plot)
