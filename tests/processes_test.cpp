// Random small processes: the reduction against every order, and single runs against both.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/harness.h"
#include "support/properties.h"

namespace rslc::test {
namespace {

using Json = nlohmann::json;
using Strings = std::vector<std::string>;

constexpr std::string_view declarations = R"(
  type Bit = {| n : Nat :- n < 2 |}
  object O[i : Bit] : class channel c : Bit  variable v : Bit := 0 end
  channel a, b : Bit
  variable x : Bit := 0, y : Bit := 0
  value
    server : Unit -~-> write x in a, b Unit
    server() is (x := a? ; server()) |=| let last = b? in skip end,
    flip : Bit -> write O[0].v Unit
    flip(i) is O[i].v := 1 - O[i].v
)";

/// `$` stands for a bit, and `@` for a process.
std::string randomProcess(int depth) {
  const Strings bits = {"0", "1", "x", "y", "let i = y in O[i].v end", "(0 |^| 1)"};
  const Strings simple = {"a!$",
                          "a!$",
                          "b!$",
                          "let i = $ in O[i].c!$ end",
                          "x := a?",
                          "y := a?",
                          "y := b?",
                          "let i = $ in x := O[i].c? end",
                          "x := $",
                          "y := 1 - $",
                          "let i = $ in O[i].v := $ end",
                          "flip($)",
                          "server()",
                          "skip",
                          "while x = 1 do skip end",
                          "y := $ + $"};
  const Strings compound = {"@ ; @",
                            "@ ; @",
                            "@ || @",
                            "@ || @",
                            "@ ++ @",
                            "@ |=| @",
                            "@ |^| @",
                            "if $ = 0 then @ else @ end",
                            "local channel a : Bit in @ || @ end",
                            "local variable x : Bit := 1 in @ end",
                            "|| {(O[k].c!k ; @) | k : Bit}"};
  std::string text;
  for (const char c : oneOf(depth > 0 && below(4) > 0 ? compound : simple))
    text += c == '$' ? oneOf(bits) : c == '@' ? randomProcess(depth - 1) : std::string(1, c);
  return '(' + text + ')';
}

Json resultOf(const std::string& expression, Strings options) {
  options.insert(options.begin(), {"eval", "--format", "json", "--max-states", "3000", "--max-steps",
                                   "3000000", "S.rsl", expression});
  return Json::parse(run(schemeWith(declarations), options).output).at("tests").at(0);
}

std::string randomSystem() {
  return fmt::format("({} || {} || {}) ; (x, y, O[0].v, O[1].v)", randomProcess(2), randomProcess(1),
                     randomProcess(1));
}

}  // namespace

TEST_CASE("The reduction keeps every outcome", "[properties]") {
  size_t reduced = 0;
  checkProperty(120, [&] {
    const std::string system = randomSystem();
    RC_LOG() << system;
    const Json whole = resultOf(system, {"--all-outcomes", "--no-reduction"});
    RC_PRE(whole.at("status") != "open");
    const Json part = resultOf(system, {"--all-outcomes"});
    RC_ASSERT(part.at("value") == whole.at("value"));
    RC_ASSERT(part.at("status") == whole.at("status"));
    reduced += part.at("states") < whole.at("states") ? 1 : 0;
  });
  CHECK(reduced > 30);
}

TEST_CASE("A run on one schedule has one of all the outcomes", "[properties]") {
  checkProperty(100, [] {
    const std::string system = randomSystem();
    RC_LOG() << system;
    const Json all = resultOf(system, {"--all-outcomes"});
    const Json one =
        resultOf(system, below(3) == 0 ? Strings{} : Strings{"--seed", std::to_string(below(100))});
    RC_PRE(all.at("status") != "open" && one.at("status") != "open");
    const bool deadlocks = one.value("message", "").find("deadlock") != std::string::npos;
    RC_ASSERT(all.value("value", "").find(one.value("value", deadlocks ? "stop" : "chaos")) !=
              std::string::npos);
  });
}

TEST_CASE("The combinators commute", "[properties]") {
  checkProperty(40, [] {
    const std::string left = randomProcess(1);
    const std::string right = randomProcess(1);
    const std::string law =
        fmt::format("({0} {2} {1}) is ({1} {2} {0})", left, right, oneOf(Strings{"||", "++", "|=|", "|^|"}));
    RC_LOG() << law;
    const Json result = resultOf(law, {});
    RC_PRE(result.at("status") != "open");
    RC_ASSERT(result.at("value") == "true");
  });
}

TEST_CASE("A Markdown file gets a diagram for each trace") {
  const Texts files = schemeWith("channel a : Int test_case [one] a!1 || a!2, [fine] 1, [two] a!1 || stop");
  const std::string page = run(files, {"test", "--mermaid", "traces.md", "S.rsl"}).written.at("traces.md");
  CHECK(page.starts_with("## `one`\n\n```mermaid\nsequenceDiagram\n"));
  CHECK(page.find("```\n\n## `two`\n\n```mermaid\n") != std::string::npos);
  CHECK(page.find("fine") == std::string::npos);
}

}  // namespace rslc::test
