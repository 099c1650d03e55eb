/// Marks what the shared library exports. All else in it is hidden.
#pragma once

#if defined(__GNUC__) && !defined(_WIN32)
#define PICKSCOPE_API __attribute__((visibility("default")))
/// For a private type inside an exported class, which would be exported with it.
#define PICKSCOPE_HIDDEN __attribute__((visibility("hidden")))
#else
#define PICKSCOPE_API
#define PICKSCOPE_HIDDEN
#endif
