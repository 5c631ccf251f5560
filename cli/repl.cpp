#include "cli/repl.h"

#include <algorithm>
#include <array>
#include <istream>
#include <ostream>

#include "base/stack.h"
#include "base/text.h"
#include "cli/interruption.h"
#include "cli/line_editor.h"
#include "cli/running.h"
#include "core/print.h"
#include "lexer/token.h"
#include "parser/parser.h"

namespace rslc::cli {
namespace {

constexpr std::array<std::string_view, 5> commands = {":assume", ":help", ":quit", ":reload", ":type"};

constexpr std::string_view help = R"(EXPRESSION       evaluate it; variables keep their values
value x : T = e  declare values, types, variables or objects for later inputs
:assume BOOLEAN  only the models in which it is true
:type EXPRESSION show its type
:reload          read the file again, and start afresh
:quit            leave; so does Ctrl-D
An input goes on over several lines until it is complete, or until an empty line. Ctrl-C stops an evaluation.
)";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

/// The command that an input starts with, if any, in full. The rest of the input keeps its columns.
std::pair<std::string, std::string> split(std::string input) {
  const std::string_view text = trimmed(input);
  if (!text.starts_with(':')) return {"", input};
  std::string command(text.substr(0, text.find_first_of(" \t\n")));
  input.replace(input.find(':'), command.size(), command.size(), ' ');
  const auto* full =
      std::ranges::find_if(commands, [&](std::string_view name) { return name.starts_with(command); });
  return {full != commands.end() && command.size() > 1 ? std::string(*full) : command, input};
}

/// The type without its subtypes, but with the usual words for collections: `Text` rather than
/// `Char-inflist`.
const core::Type* widened(core::Types& types, const core::Type* type) {
  type = type->structure;
  if (type->kind == core::TypeKind::List && type->parts[0]->is(core::TypeKind::Char)) return types.text;
  std::vector<const core::Type*> parts;
  for (const core::Type* part : type->parts)
    parts.push_back(
        withStack([&] { return type->has(core::Type::HasSubtype) ? widened(types, part) : part; }));
  return types.withParts(type, parts);
}

/// Of a name or a call, the declared type is known. Of anything else only the maximal type is.
std::string typeOf(core::Program& program, const CheckedInput& input) {
  const core::Expr& callee = *applicationOf(*input.expr).callee;
  const core::Type* type = isReference(callee.kind) || callee.kind == core::ExprKind::Lambda
                               ? input.expr->type
                               : widened(program.types, input.expr->type);
  return core::Printer(program, input.at).type(type);
}

class Repl {
public:
  Repl(const Options& options, const Environment& environment)
      : options_(options), environment_(environment) {
    empty_.add("REPL.rsl", "scheme REPL = class end");
  }

  Exit run() {
    load();
    if (worst_ == Exit::Usage || (!session_ && !environment_.interactive)) return worst_;
    if (environment_.interactive) {
      editor_.emplace(environment_.historyFile,
                      [this](const std::string& start) { return completions(start); });
      environment_.out << "Type an expression, or :help.\n";
    }
    for (std::optional<std::string> input; (input = readInput()) && handle(*input);) {
      if (interruption_.happened() && !environment_.interactive) return Exit::Interrupted;
    }
    if (environment_.interactive) return Exit::Well;
    return interruption_.happened() ? Exit::Interrupted : worst_;
  }

private:
  struct Session {
    Session(const Files& files, const std::vector<std::string>& paths, const CheckOptions& options)
        : specification(files, paths, options) {}

    Specification specification;
    std::unique_ptr<Running> running;
  };

  /// A file with errors leaves what was loaded before.
  bool load() {
    auto session = options_.paths.empty()
                       ? std::make_unique<Session>(empty_, std::vector<std::string>{"REPL"}, options_.check)
                       : std::make_unique<Session>(environment_.files, options_.paths, options_.check);
    Specification& specification = session->specification;
    show(specification, specification.diagnostics(), {}, specification.inputFailed());
    if (specification.diagnostics().hasErrors()) {
      if (environment_.interactive && (session_ || !specification.inputFailed()))
        environment_.out << (session_ ? "The earlier version stays loaded.\n"
                                      : "Mend the file, and then type :reload.\n");
      return false;
    }
    session->running =
        std::make_unique<Running>(specification, options_, interruption_.watching(options_.limits));
    Diagnostics diagnostics(options_.check.strict);
    const bool isNarrowed = session->running->narrow(diagnostics);
    show(specification, diagnostics, {});
    if (!isNarrowed) return false;
    session_ = std::move(session);
    return true;
  }

  void show(const Specification& specification, const Diagnostics& diagnostics,
            std::vector<eval::TestResult> results, bool inputFailed = false) {
    Report report{specification.sources(), Command::Repl, 0, inputFailed};
    report.diagnostics = diagnostics.sorted();
    options_.levels.apply(specification, report.diagnostics);
    report.tests = std::move(results);
    writeText(report, environment_);
    record(exitStatus(report));
  }

  void record(Exit status) {
    constexpr std::array order = {Exit::Well, Exit::Undecided, Exit::Wrong, Exit::Usage};
    if (std::ranges::find(order, status) > std::ranges::find(order, worst_)) worst_ = status;
  }

  std::optional<std::string> readLine(const char* prompt) {
    environment_.out.flush();
    if (editor_) return editor_->read(prompt);
    std::string line;
    return std::getline(environment_.in, line) ? std::optional(line) : std::nullopt;
  }

  /// Nothing at the end of the input. Ctrl-C drops what has been typed.
  std::optional<std::string> readInput() {
    interruption_.clear();
    std::string input;
    do {
      const std::optional<std::string> line = readLine(input.empty() ? "rsl> " : "...> ");
      if (!line && editor_) environment_.out << '\n';
      if (interruption_.happened()) return "";
      if (!line && input.empty()) return std::nullopt;
      if (!line || trimmed(*line).empty()) break;
      input += (input.empty() ? "" : "\n") + *line;
    } while (isUnfinishedInput(split(input).second));
    if (editor_ && !input.empty()) editor_->remember(input);
    return input;
  }

  /// Returns whether to go on.
  bool handle(const std::string& input) {
    const auto [command, text] = split(input);
    if (command == ":quit") return false;
    if (command == ":help") {
      environment_.out << help;
    } else if (command == ":reload") {
      if (load()) environment_.out << "Reloaded; variables have their initial values again.\n";
    } else if (!command.empty() && command != ":type" && command != ":assume") {
      refuse(fmt::format("there is no command `{}`; :help lists them", printable(command)));
    } else if (!session_) {
      if (!trimmed(input).empty()) refuse("the file has errors; mend it, and then type :reload");
    } else if (command == ":assume") {
      Diagnostics diagnostics(options_.check.strict);
      session_->running->assume("<input>", text, diagnostics);
      show(session_->specification, diagnostics, {});
    } else {
      answer(text, command == ":type");
    }
    return true;
  }

  void refuse(const std::string& reason) {
    environment_.err << "rslc: " << reason << '\n';
    record(Exit::Usage);
  }

  void answer(const std::string& text, bool typeOnly) {
    Specification& specification = session_->specification;
    CheckedInput input = specification.checkInput("<input>", text);
    std::vector<eval::TestResult> results;
    if (input.expr != nullptr && !typeOnly)
      results = {session_->running->runner().evaluate(*input.expr, input.at, input.diagnostics)};
    show(specification, input.diagnostics, std::move(results));
    if (typeOnly && input.expr != nullptr)
      environment_.out << printable(typeOf(specification.program(), input)) << '\n';
    if (typeOnly && input.expr == nullptr && !input.diagnostics.hasErrors())
      refuse(":type needs an expression");
  }

  std::vector<std::string> completions(const std::string& start) {
    std::vector<std::string> words =
        session_ ? session_->specification.completions(start) : std::vector<std::string>();
    const auto offer = [&](std::string_view word) {
      if (word.starts_with(start)) words.emplace_back(word);
    };
    std::ranges::for_each(commands, offer);
    for (size_t kind = 0; kind < tokenKinds; ++kind) {
      if (isReservedWord(static_cast<Tok>(kind))) offer(spelling(static_cast<Tok>(kind)));
    }
    std::sort(words.begin(), words.end());
    return words;
  }

  const Options& options_;
  const Environment& environment_;
  const Interruption interruption_;
  MemoryFiles empty_;
  std::unique_ptr<Session> session_;
  std::optional<LineEditor> editor_;
  Exit worst_ = Exit::Well;
};

}  // namespace

Exit runRepl(const Options& options, const Environment& environment) {
  return Repl(options, environment).run();
}

}  // namespace rslc::cli
