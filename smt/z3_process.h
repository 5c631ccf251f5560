// Z3 as a child process that speaks SMT-LIB 2. It is started at the first question and reset for each, and it
// never outlives rslc.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>

#include "smt/solver.h"

namespace rslc::smt {

class Z3Process final : public Solver {
public:
  /// `program` is looked for on PATH. A question is limited by Z3's own count of its work, so that verdicts
  /// repeat from one machine to the next; `patience` stands behind that.
  explicit Z3Process(std::string program, std::chrono::milliseconds patience = std::chrono::seconds(10))
      : program_(std::move(program)), patience_(patience) {}
  Z3Process(const Z3Process&) = delete;
  Z3Process& operator=(const Z3Process&) = delete;
  ~Z3Process() override { stop(); }

  Answer check(const std::string& script, Effort effort) override;
  std::optional<std::string> valueOf(const std::string& term) override;

private:
  bool start();
  void stop();
  /// Sends commands and returns all that is said in reply. Otherwise stops the child, and sets `failure_`.
  std::optional<std::string> exchange(std::string commands);

  std::string program_;
  std::chrono::milliseconds patience_;
  pid_t child_ = -1;
  int socket_ = -1;
  std::string failure_;
  /// A program that has let its time run out, and has never answered, is not waited for again.
  bool hasAnswered_ = false;
  size_t silences_ = 0;
};

}  // namespace rslc::smt
