// Catch2, in version 2 or 3.
#pragma once

#ifdef RSLC_CATCH_3
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif
