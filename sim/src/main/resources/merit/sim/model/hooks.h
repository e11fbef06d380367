// Included before Verilator's runtime, so that messages and stops reach model.cpp.
#pragma once

#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_PRINTF meritPrintf

int meritPrintf(const char* format, ...) __attribute__((format(printf, 1, 2)));
