// Runs the larger worked examples of specs/ from the disk.
#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/harness.h"

namespace rslc::test {
namespace {

using Json = nlohmann::json;

Run runOnExample(const std::string& folder, std::vector<std::string> arguments) {
  arguments.push_back((repository() / "specs" / folder).string());
  return runOn(DiskFiles(), arguments);
}

void checkLanguage(const std::string& folder) {
  const Json report = Json::parse(runOnExample(folder, {"ci", "--strict", "--format", "json"}).output);
  CHECK(report["diagnostics"] == Json::array());
  CHECK_FALSE(report["tests"].empty());
  for (const Json& test : report["tests"]) {
    INFO(test);
    CHECK(test["status"] == "ok");
  }
  size_t claims = 0;
  for (const Json& obligation : report["obligations"]) {
    INFO(obligation["id"] << ": " << obligation.value("reason", ""));
    CHECK(obligation["verdict"] == "proved");
    if (obligation["kind"] == "claim") ++claims;
  }
  CHECK(claims > 0);
  CHECK(runOnExample(folder, {"fmt", "--check"}).status == 0);
}

}  // namespace

TEST_CASE("Every obligation of the station's development is proved", "[specs]") {
  const Run result = runOnExample("station", {"prove"});
  INFO(result.output);
  CHECK(result.status == 0);
  CHECK(result.says("[STEPS.algorithm.implementation.1]"));
  CHECK_FALSE(result.says("assumes"));
}

TEST_CASE("Each language definition draws no warning, runs its programs and is proved", "[specs]") {
  const std::string folder = GENERATE("algol60", "algol_n", "ada9x", "ctsl");
  INFO(folder);
  checkLanguage(folder);
}

}  // namespace rslc::test
