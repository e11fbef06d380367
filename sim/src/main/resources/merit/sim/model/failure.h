#pragma once

#include <cstdarg>
#include <cstdio>
#include <stdexcept>
#include <string>

namespace merit {

// In the order of SimulationFailure.Kind.
enum class Kind { Usage, Assertion, Protocol, Access, Hang, CycleLimit };

struct Failure : std::runtime_error {
  Failure(Kind why, const std::string& message) : std::runtime_error(message), kind(why) {}
  Kind kind;
};

inline std::string formatList(const char* format, va_list arguments) {
  char text[4096];
  std::vsnprintf(text, sizeof text, format, arguments);
  return text;
}

[[noreturn]] __attribute__((cold, format(printf, 2, 3))) inline void fail(Kind kind,
                                                                          const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const std::string message = formatList(format, arguments);
  va_end(arguments);
  throw Failure(kind, message);
}

}  // namespace merit
