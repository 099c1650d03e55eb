/// Marks what the shared library exports. All else in it is hidden.
#pragma once

#if defined(__GNUC__) && !defined(_WIN32)
#define PICKSCOPE_API __attribute__((visibility("default")))
/// For a private type inside an exported class, which would be exported with it.
#define PICKSCOPE_HIDDEN __attribute__((visibility("hidden")))
#elif defined(_WIN32) && defined(PICKSCOPE_EXPORTS)
#define PICKSCOPE_API __declspec(dllexport)
#define PICKSCOPE_HIDDEN
#else
#define PICKSCOPE_API
#define PICKSCOPE_HIDDEN
#endif
