oxiward_library(oxiward_oximetry PURE
                SOURCES beat_shape.cc beats.cc canceller.cc channel_watch.cc contact.cc curve.cc
                        curve_formula.cc dsp.cc front_end.cc judge.cc pipeline.cc probe_off_rule.cc
                        pulse.cc pulse_grade.cc pulse_rate.cc ratio_meter.cc ratio_spaces.cc
                        reading.cc resampler.cc rhythm.cc shift_detector.cc slope_meter.cc
                        spectrum.cc strength_meter.cc tracker.cc validate.cc)
# Unoptimised signal processing is too slow to stream a ward, even in a debug build. The other
# flags let loops use vectors, and change no result.
target_compile_options(oxiward_oximetry PRIVATE -O2 -ftree-vectorize -fno-math-errno
                       -fno-trapping-math)

oxiward_test(oximetry_test
             SOURCES faults_test.cc pipeline_test.cc probe_off_rule_test.cc probe_off_test.cc
                     signal_test.cc test_signals.cc vitals_test.cc
             DEPS oxiward_oximetry oxiward_simulator)
