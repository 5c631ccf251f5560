#include "cli/interruption.h"

namespace rslc::cli {
namespace {

std::atomic<bool> requested = false;

void request(int signal) {
  if (!requested.exchange(true)) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

// There is no SA_RESTART, so that the signal also ends a wait for input.
Interruption::Interruption() {
  clear();
  sigaction(SIGINT, nullptr, &previous_);
  struct sigaction action {};
  action.sa_handler = request;
  if (previous_.sa_handler != SIG_IGN) sigaction(SIGINT, &action, nullptr);
}

Interruption::~Interruption() { sigaction(SIGINT, &previous_, nullptr); }

bool Interruption::happened() const { return requested; }
void Interruption::clear() const { requested = false; }

eval::Limits Interruption::watching(eval::Limits limits) const {
  limits.interrupt = &requested;
  return limits;
}

}  // namespace rslc::cli
