#include "smt/z3_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <system_error>
#include <vector>

#include "base/text.h"

namespace rslc::smt {
namespace {

constexpr size_t longestReply = size_t{16} << 20U;
constexpr std::string_view endMark = "end-of-reply";

/// Z3 frees megabytes at each `reset`. If its allocator gave them back to the system, a small question would
/// take twice as long.
std::vector<const char*> environmentOfSolver() {
  std::vector<const char*> settings = {"MALLOC_TRIM_THRESHOLD_=268435456", "MALLOC_MMAP_THRESHOLD_=33554432"};
  for (char** setting = environ; *setting != nullptr; ++setting) settings.push_back(*setting);
  settings.push_back(nullptr);
  return settings;
}

/// Runs in the child. If the program cannot be started, tells the parent why through `errors`.
[[noreturn]] void becomeSolver(const std::string& program, const std::vector<const char*>& settings,
                               int socket, int errors, pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(socket, stream);
  const std::array<const char*, 4> arguments = {program.c_str(), "-in", "-smt2", nullptr};
  execvpe(program.c_str(), const_cast<char* const*>(arguments.data()),
          const_cast<char* const*>(settings.data()));
  const int error = errno;
  _exit(write(errors, &error, sizeof error) < 0 ? 2 : 1);
}

}  // namespace

bool Z3Process::start() {
  std::array<int, 2> sockets{-1, -1};
  std::array<int, 2> errors{-1, -1};
  const pid_t parent = getpid();
  const std::vector<const char*> settings = environmentOfSolver();
  const bool connected = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) == 0 &&
                         pipe2(errors.data(), O_CLOEXEC) == 0;
  child_ = connected ? fork() : -1;
  if (child_ == 0) becomeSolver(program_, settings, sockets[1], errors[1], parent);
  int error = child_ < 0 ? errno : 0;
  socket_ = sockets[0];
  close(sockets[1]);
  close(errors[1]);
  const bool started = child_ > 0 && read(errors[0], &error, sizeof error) == 0;
  close(errors[0]);
  if (started) return true;
  stop();
  failure_ =
      fmt::format("cannot run `{}`: {}; install Z3 (on Debian, the package z3), or name it with `--z3`",
                  program_, std::generic_category().message(error));
  return false;
}

void Z3Process::stop() {
  if (socket_ >= 0) close(socket_);
  if (child_ > 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  socket_ = child_ = -1;
}

std::optional<std::string> Z3Process::exchange(std::string commands) {
  using Clock = std::chrono::steady_clock;
  commands += fmt::format("(echo \"{}\")\n", endMark);
  const Clock::time_point deadline = Clock::now() + patience_;
  std::string_view unsent = commands;
  std::string reply;
  failure_ = fmt::format("`{}` stopped without an answer", program_);
  while (reply.size() < longestReply) {
    if (reply.ends_with('\n') &&
        reply.find(endMark, reply.size() - std::min(reply.size(), endMark.size() + 3)) != std::string::npos) {
      reply.erase(reply.rfind(endMark));
      return reply.erase(reply.find_last_not_of("\"\r\n ") + 1);
    }
    const auto left = std::chrono::duration_cast<std::chrono::milliseconds>(deadline - Clock::now()).count();
    pollfd watched{socket_, static_cast<short>(unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    if (left <= 0 || poll(&watched, 1, static_cast<int>(left)) == 0) {
      failure_ = fmt::format("`{}` gave no answer in {} ms", program_, patience_.count());
      ++silences_;
      break;
    }
    std::array<char, 4096> buffer{};
    const ssize_t received = recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (received == 0 || (received < 0 && errno != EAGAIN && errno != EINTR)) break;
    reply.append(buffer.data(), std::max<ssize_t>(received, 0));
    unsent.remove_prefix(
        std::max<ssize_t>(send(socket_, unsent.data(), unsent.size(), MSG_DONTWAIT | MSG_NOSIGNAL), 0));
  }
  stop();
  return std::nullopt;
}

// Options outlast `reset`, so each is set every time.
Answer Z3Process::check(const std::string& script, Effort effort) {
  if ((silences_ > 1 && !hasAnswered_) || (child_ < 0 && !start())) return {Answer::Kind::Failure, failure_};
  const bool configures = effort.byModels || script.find("(forall ") == std::string::npos;
  const std::optional<std::string> reply =
      exchange(fmt::format("(reset)\n(set-option :auto_config {})\n(set-option :smt.mbqi {})\n{}(set-option "
                           ":rlimit {})\n(check-sat)\n(set-option :rlimit 0)\n",
                           configures, configures, script, std::min<uint64_t>(effort.work, UINT32_MAX)));
  if (!reply) return {Answer::Kind::Failure, failure_};
  hasAnswered_ = true;
  std::string_view answer = *reply;
  while (answer.starts_with("WARNING") && answer.find('\n') != std::string_view::npos)
    answer.remove_prefix(answer.find('\n') + 1);
  if (answer == "unsat" || answer == "sat")
    return {answer == "sat" ? Answer::Kind::Sat : Answer::Kind::Unsat};
  if (answer == "unknown" || answer.find("resource limit") != std::string_view::npos)
    return {Answer::Kind::Unknown};
  stop();
  return {Answer::Kind::Failure, fmt::format("`{}` answered `{}`", program_, abridged(answer, 200))};
}

std::optional<std::string> Z3Process::valueOf(const std::string& term) {
  std::optional<std::string> reply =
      child_ >= 0 ? exchange(fmt::format("(eval {} :completion true)\n", term)) : std::nullopt;
  return reply && !reply->starts_with("(error") ? reply : std::nullopt;
}

}  // namespace rslc::smt
