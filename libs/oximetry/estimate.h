#ifndef OXIWARD_LIBS_OXIMETRY_ESTIMATE_H_
#define OXIWARD_LIBS_OXIMETRY_ESTIMATE_H_

namespace oxiward::oximetry {

// A measurement, and the inverse of its variance.
struct Estimate {
  float value = 0;
  float weight = 0;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_ESTIMATE_H_
