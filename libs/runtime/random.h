#ifndef OXIWARD_LIBS_RUNTIME_RANDOM_H_
#define OXIWARD_LIBS_RUNTIME_RANDOM_H_

#include <cstddef>
#include <string>

namespace oxiward::runtime {

// From the kernel's generator, so fit for secrets.
std::string RandomBytes(size_t count);

// A random (version 4) UUID in lower case.
std::string NewUuid();

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_RANDOM_H_
