// Whether the build has the address sanitizer, which GCC and Clang announce in different ways.
#pragma once

#if defined(__SANITIZE_ADDRESS__)
#define RSLC_ADDRESS_SANITIZER 1
#elif defined(__has_feature)
#define RSLC_ADDRESS_SANITIZER __has_feature(address_sanitizer)
#else
#define RSLC_ADDRESS_SANITIZER 0
#endif
