// The libFuzzer target for the source printer. It must take all that parses, and leave its own output alone.
#include "input.h"
#include "parser/print/formatted.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace rslc;
  using fuzz::require;
  const Decoded decoded = decode({reinterpret_cast<const char*>(data), size}, "");
  const Source source("", decoded.text, 1);
  Diagnostics unheard;
  if (decoded.problem || !print::listingOf(source, decoded.guessed, unheard)) return 0;

  const print::Style style{print::Style::leastWidth + size % 80, static_cast<print::Notation>(size % 3),
                           size % 7 == 0};
  const auto once = print::Formatted::of(source, decoded, style, unheard);
  if (!once) std::abort();
  const Source printed("", std::string(once->text()), 1);
  const auto twice = print::Formatted::of(printed, {}, style, unheard);
  require(twice && !twice->differs());
  require(!once->diff("\n").empty() && !once->latex().empty());
  const std::optional<std::string> bytes = once->bytes(decoded);
  require(bytes || style.notation == print::Notation::Unicode);
  return 0;
}
