oxiward_library(oxiward_oximetry PURE SOURCES beats.cc canceller.cc channel_watch.cc contact.cc dsp.cc
                front_end.cc judge.cc pipeline.cc probe_off_rule.cc pulse.cc pulse_grade.cc pulse_rate.cc beat_shape.cc
                ratio_meter.cc ratio_spaces.cc reading.cc resampler.cc rhythm.cc
                shift_detector.cc slope_meter.cc spectrum.cc strength_meter.cc tracker.cc
                validate.cc)
# Unoptimised signal processing is too slow to stream a ward, even in a debug build.
target_compile_options(oxiward_oximetry PRIVATE -O2)
target_sources(oxiward_oximetry PRIVATE curve.cc curve_formula.cc)
