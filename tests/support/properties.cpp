#include "support/properties.h"

#include <rapidcheck/detail/TestListenerAdapter.h>

#include <sstream>

#include "support/catch.h"

namespace rslc::test {

// `rc::check` takes its seed only from the environment, so this goes one level below it.
void checkProperty(int runs, const std::function<void()>& property) {
  rc::detail::TestListenerAdapter silent;
  const rc::detail::TestResult result =
      rc::detail::checkProperty(rc::detail::toProperty(property), {},
                                {.seed = 1992, .maxSuccess = runs, .disableShrinking = true}, silent, {});
  std::ostringstream account;
  rc::detail::FailureResult failure;
  // The numbers that were drawn say less than what the property has logged.
  result.match(failure) ? void(account << failure.description)
                        : rc::detail::printResultMessage(result, account);
  INFO(account.str());
  CHECK(result.is<rc::detail::SuccessResult>());
}

size_t below(size_t bound) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<size_t>(0, bound)); }

}  // namespace rslc::test
