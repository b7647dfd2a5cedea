#include "assertion.hpp"

#include <cstdio>
#include <cstdlib>

namespace sigma3 {

void assertion_failed(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: sigma3's kernel asserts %s, which is false\n", file, line, condition);
  std::abort();
}

}  // namespace sigma3
