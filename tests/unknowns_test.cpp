// Runs with unknowns, held against runs without.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/harness.h"
#include "support/properties.h"
#include "support/random_rsl.h"

namespace rslc::test {
namespace {

using Json = nlohmann::json;

Json reportOn(const std::string& expression, const std::vector<std::string>& more = {}) {
  std::vector<std::string> arguments = {
      "eval", "S", expression, "--for", std::string(typingsOfRandom), "--format=json", "--budget=50000"};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return Json::parse(run(schemeWith(declarationsOfRandom), arguments).output);
}

/// Its value or `fault`, for these values of the unknowns.
std::string outcomeOf(const std::string& expression, const std::string& values) {
  return valueOf(fmt::format("let {} in {} end", values, expression), declarationsOfRandom);
}

/// Whether the run gives what the text does, which may leave its type to the context.
bool agree(const std::string& expression, const std::string& text, const std::string& values) {
  RC_LOG() << values << ": " << text << '\n';
  return outcomeOf(fmt::format("({}) = ({})", expression, text), values) == "true";
}

constexpr std::string_view shop = R"(
type Stock = Text -m-> Nat
variable takings : Nat
value
  clamp : Int >< Int >< Int -~-> Int
  clamp(x, low, high) is if x < low then low elsif x > high then high else x end
  as r post low <= r /\ r <= high pre low <= high,

  insert : Int >< Int-list -> Int-list
  insert(x, l) is if l = <..> \/ x <= hd l then <.x.> ^ l else <.hd l.> ^ insert(x, tl l) end
  as r post len r = len l + 1 /\ (all y : Int :- y isin elems l => y isin elems r),

  sell : Text >< Nat >< Stock -> Stock
  sell(item, n, s) is
    if item ~isin dom s then s elsif s(item) <= n then s \ {item} else s !! [item +> s(item) - n] end,

  bill : Text-list >< Stock -> Nat
  bill(items, prices) is
    case items of
      <..> -> 0,
      <.item.> ^ rest -> if item isin dom prices then prices(item) else 1 end + bill(rest, prices)
    end,

  bank : Int-list -> write takings Int-list
  bank(sums) is
    for sum in sums do if sum > 0 then takings := takings + sum end end ;
    <.sum | sum in sums :- sum < 0.>
)";

}  // namespace

TEST_CASE("A symbolic result, once its unknowns get values, is that of the concrete run", "[unknowns]") {
  std::map<std::string, int> statuses;
  checkProperty(150, [&] {
    const std::string expression = randomExpression('?', 2, below(3) == 0 ? Faults::Maybe : Faults::Never);
    RC_LOG() << expression << '\n';
    const Json result = reportOn(expression).at("tests").at(0);
    const std::string status = result.at("status");
    ++statuses[status];
    const bool mayFault =
        status == "open" && result.at("reason").get<std::string>().starts_with("it may fault");
    for (int trial = 0; trial < 4; ++trial) {
      const std::string values = randomValues();
      if (outcomeOf(expression, values) == "fault") {
        RC_ASSERT(status == "fault" || mayFault);
      } else {
        RC_ASSERT(status != "fault");
        RC_ASSERT(agree(expression, result.at("value"), values));
      }
    }
  });
  CHECK(statuses["ok"] > 10);
  CHECK(statuses["open"] > 60);
}

TEST_CASE("Any values take exactly one path, and get its result", "[unknowns]") {
  checkProperty(50, [&] {
    const std::string expression =
        fmt::format("if {} then {} else {} end", randomExpression('B', 1, Faults::Maybe),
                    randomExpression('I', 2, Faults::Maybe), randomExpression('I', 1, Faults::Maybe));
    RC_LOG() << expression << '\n';
    const Json paths = reportOn(expression, {"--paths"}).at("paths");
    for (int trial = 0; trial < 3; ++trial) {
      const std::string values = randomValues();
      const bool faults = outcomeOf(expression, values) == "fault";
      size_t taken = 0;
      for (const Json& path : paths) {
        if (faults && path.contains("doubt")) return;
        if (outcomeOf(path.at("condition"), values) != "true") continue;
        ++taken;
        RC_ASSERT(path.at("status") == (faults ? "fault" : "ok"));
        if (!faults) RC_ASSERT(agree(expression, path.at("value"), values));
      }
      RC_ASSERT(taken == size_t{1});
    }
  });
}

TEST_CASE("Generated test cases check, pass and cover their functions", "[unknowns]") {
  const std::vector<std::pair<std::string, std::string>> calls = {
      {"clamp(x, a, b)", "x, a, b : Int"},
      {"insert(x, l)", "x : Int, l : Int-list"},
      {"sell(item, n, s)", "item : Text, n : Nat, s : Stock"},
      {"bill(items, s)", "items : Text-list, s : Stock"},
      {"bank(sums)", "sums : Int-list"}};
  Texts files = schemeWith(shop);
  std::vector<std::string> arguments = {"test", "--coverage"};
  for (const auto& [call, typings] : calls) {
    const Run written = run(schemeWith(shop), {"eval", "S", call, "--for", typings, "--as-tests"});
    REQUIRE(written.status == 0);
    const std::string name = fmt::format("T{}", files.size());
    std::string text = written.output;
    files[name + ".rsl"] = text.replace(text.find("S_TESTS"), std::string_view("S_TESTS").size(), name);
    arguments.push_back(name);
  }
  const Run result = run(files, arguments);
  INFO(result.output);
  CHECK(result.status == 0);
  CHECK(result.says("(100%)"));
}

TEST_CASE("Conditionals in sequence give a result that grows as their number does", "[unknowns]") {
  const auto lengthFor = [](size_t count) {
    const std::string text =
        repeated("if v > w then v := v - w ; w := w + 1 else v := 2 * v end ; ", count) + "v";
    const Json report = Json::parse(
        run(schemeWith("variable v : Int, w : Nat"), {"eval", "S", text, "--format=json"}).output);
    REQUIRE(report.at("tests").at(0).at("models").size() == 2);
    return report.at("tests").at(0).at("value").get<std::string>().size();
  };
  CHECK(lengthFor(30) < 4 * lengthFor(10));
}

}  // namespace rslc::test
