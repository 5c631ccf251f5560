// The register machine. It keeps its own stack, so that deep recursion costs only memory, and tail calls
// none. Constants and variables keep their values from one run to the next.
#pragma once

#include <deque>

#include "eval/compile/library.h"
#include "eval/machine/listing_cache.h"
#include "eval/machine/outcome.h"
#include "eval/machine/stamps.h"
#include "eval/process/terms.h"
#include "eval/values/rules.h"

namespace rslc::eval {

class Memory;

class Machine {
public:
  using Context = SmallVector<Value>;

  /// What `|^|`, the implicit `let` and the order of processes do.
  enum class Choices : uint8_t {
    First,
    Seeded,
    Every,     // a thread waits at each, and at `hd` of a set
    Examined,  // the same under `is` and `post`, where such a `hd` has no value
  };

  struct Mode {
    /// While processes run, they are *hosted*: this stands in for the stores.
    Memory* memory = nullptr;
    Choices choices = Choices::First;
  };

  /// If there is a `coverage`, the runs are counted in it.
  Machine(core::Program& program, const Limits& limits, Coverage* coverage = nullptr, Model* model = nullptr);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  ~Machine() = default;

  Mode mode;

  /// Evaluates a closed expression, which was written at the place of which `at` is an instance.
  Outcome run(const core::Expr& expr, const core::Place* at, const std::string& name = "");
  /// The same, but a Boolean that is false comes with the reasons.
  Outcome runExplained(const core::Expr& expr, const core::Place* at, const std::string& name);

  /// Compiles an expression that is to be run many times, with other values for its free locals.
  const Code& prepare(const core::Expr& expr, const core::Place* at, List<const core::Local*> parameters,
                      const std::string& name = "");
  /// Makes one run of work that may call code.
  Outcome attempt(const std::function<Value()>& work, Span span = {});
  /// Calls code in the middle of a run, as subtype tests, rules, constants and the model need to.
  Value call(const Code& code, std::span<const Value> arguments);
  /// A function whose results the model gives.
  Value openFunction(const core::Type* parameter, Value key);

  /// For the names in messages.
  void lookFrom(const core::Place* viewpoint) { viewpoint_ = viewpoint; }
  /// For the runs to come. The limit on bits stays as it was.
  void limitTo(const Limits& limits) { limits_ = limits; }
  const Limits& limits() const { return limits_; }
  /// From now on each run makes its choices at random, and the same ones if it is made again.
  void seed(uint64_t seed);

  /// All the variables that are in no `local`, and the way back to them.
  Value saveState() { return save(globals_.as<Store>()); }
  void restoreState(const Value& saved) { restore(globals_.as<Store>(), saved); }
  /// From now on, whatever the expression may write is not known.
  void forgetWrites(const core::Expr& expr, const core::Place* at);
  /// The value of a variable that is in no `local`, or a mark.
  Value held(core::Ref variable);
  /// Gives a value to one that is in no array either, or a mark to any.
  void assign(core::Ref variable, Value value);
  /// Forgets the values of constants as well as variables, for the sake of another model.
  void forget();
  /// Gives all variables their initial values.
  void reset();

  /// The constants that have turned out to lie outside their subtypes since this was last called.
  std::vector<Finding> takeComplaints() { return std::exchange(complaints_, {}); }

  // ---- threads.cpp: for eval/process, in the middle of a run

  /// These two run a thread until it has to wait, and give the term that it then is.
  Value start(const Value& closure);
  Value resume(const Value& frames, Value result);
  /// Of a Form::Failed thread.
  const Outcome& failure(size_t number) const { return failures_[number]; }
  Value failedWith(Outcome outcome);
  /// Adds the calls that the frames stand for.
  void addStack(const Value& frames, Outcome& outcome);
  /// Of a thread that waits at a choice.
  std::string wordsForChoice(const Value& frames, const Value& chosen);
  size_t randomBelow(size_t bound);

  /// What the store has for a variable. It is a mark only if there is no initial value.
  Value stored(const Slot& slot, const Context& context);
  /// The value, if the slot holds `held`. What has to be worked out is kept only if `keep`.
  Value fetch(const Slot& slot, const Context& context, Value held, bool keep);
  void put(const Slot& slot, const Context& context, Value value);
  /// A list of all that can pass on a channel.
  Value valuesOn(const Slot& channel, const Context& context);

  Library& library() { return library_; }
  /// For a message.
  std::string shown(const Value& value, const core::Type* type) const;

private:
  /// Where a call returns to.
  struct Frame {
    const Instruction* next;
    Value* registers;
  };

  // ---- machine.cpp: runs, and the stack
  Outcome runCode(const Code& code, Span span);
  /// With the calls from the frame numbered `first` on.
  Outcome stopped(const Stop& stop, size_t first);
  void addCall(const Instruction* instruction, Outcome& outcome);
  /// The registers for a call from C++, which `runIn` then makes. That gives a value, or else a term.
  Value* openWindow(size_t registers);
  Value runIn(Value* window, const Instruction* first);
  Value callClosure(const Value& closure, const Value& argument);
  /// Returns where `registers` then lie.
  Value* makeRoom(Value* registers, size_t count);
  void growFrames();
  const Code& codeAt(const Instruction* instruction);
  std::string worded(const Remark& remark, std::span<const Value> values);
  void report(const Instruction& instruction);

  // ---- interpreter.cpp: the instructions that are frequent and quick
  void execute(const Instruction* pc, Value* r);

  // ---- operations.cpp: the rest
  /// Returns where `registers` then lie.
  Value* perform(const Instruction& instruction, Value* registers);
  Value valueOf(const Instruction& instruction);
  Value take(const Instruction& instruction, Instruction::Operand operand);
  Value operate(core::Builtin builtin, Value left, Value right);
  Value calculate(core::Builtin builtin, const Value& left, const Value& right);
  Value update(const Instruction& instruction);
  void addEntry(Value& map, const Value& key, const Value& result);
  [[noreturn]] void faultOn(std::span<const Value> values);
  bool every(const Value& collection, size_t first, const Value& test, Stamps::Part part);

  // ---- threads.cpp
  /// Nothing, or why the work has stopped. The stack is left as it was.
  template <class Work>
  std::optional<Outcome> guard(Work work);
  Value runThread(Value frames, Value result, const Code* first);
  const FrameShape& shapeAt(const Instruction* instruction);
  Value captured(const Instruction* instruction, Value* registers, Value below);
  /// Turns all that has been called since the last call from C++ into a term, which that call returns.
  void suspend(Form form, size_t number, Value value, bool keepsFrame = true);

  // ---- hosting.cpp: the instructions of processes, and those that mean something else in one
  enum class Sequel : uint8_t { Plain, Next, Suspended };
  Sequel intercept(const Instruction& instruction, Value* registers);
  Sequel access(const Slot& slot, const Context& context, const Value* written);
  Sequel awaitTurn();
  Sequel communicate(const Instruction& instruction);
  Sequel spawn(const Instruction& instruction);
  Sequel choose(const Instruction& instruction);
  Sequel chooseHead(const Instruction& instruction);
  Sequel peek(const Instruction& instruction);
  Sequel examine(const Instruction& instruction);
  void initialiseHosted(const core::Place* object, const Context& context);

  // ---- state.cpp: constants and variables
  Context takeWindow(const Instruction& instruction);
  Store& storeFor(const Slot& slot, const Context& context);
  Value computeConstant(const Slot& slot, const Context& context);
  Value computeInitial(const Slot& slot, const Context& context);
  Value openStore(const Instruction& instruction);
  void initialise(const core::Place* object, const Context& context);
  /// What a slot holds before anything is put in it.
  Value blank(const Slot& slot) const;
  Value savedIn(const Value& saved, const Slot& slot) const;
  static Value save(Store& store);
  void restore(Store& store, const Value& saved);
  static void close(Store& store, bool keepVariables);
  /// Makes room for the slots that the compiler has given out.
  void extendGlobals();

  Limits limits_;
  Library library_;
  Stamps stamps_;
  const Caller caller_;
  const core::Place* viewpoint_ = nullptr;

  std::vector<Value> stack_;
  std::vector<Frame> frames_;
  Frame* frame_ = nullptr;  // the first that is free
  /// The instruction and frame at hand. They are kept up to date only for what can stop or call back.
  const Instruction* pc_ = nullptr;
  Value* registers_ = nullptr;
  const Code* lastCode_ = nullptr;

  Value globals_;
  Value* globalSlots_ = nullptr;
  /// The constants that are being worked out, outermost first.
  std::vector<const Slot*> computing_;

  /// The objects of which any variable may have been written by a run that was left open.
  std::vector<const core::Place*> forgotten_;

  /// Whether the last call from C++ runs a thread, which can wait anywhere. If so, the frames that are not on
  /// the stack, and the turns of loops until it has to let others run.
  bool isThread_ = false;
  const Value* below_ = nullptr;
  int quantum_ = 0;
  /// The thread has waited at the instruction at hand, and now has its turn.
  bool hasTurn_ = false;
  std::unordered_map<const Instruction*, FrameShape> shapes_;
  std::deque<Outcome> failures_;
  std::unordered_map<std::string, size_t> failureNumbers_;
  uint64_t seed_ = 0;
  uint64_t random_ = 0;
  /// What told the sides of the last false `is` between processes apart.
  std::optional<Finding> difference_;

  uint64_t stepsTaken_ = 0;  // by the last run
  bool hasRules_ = false;
  ListingCache listings_;

  struct Reason {
    const Instruction* instruction;
    std::vector<Value> values;
  };
  std::deque<Reason> reasons_;
  std::vector<Finding> complaints_;
  std::vector<const Instruction*> complained_;
};

}  // namespace rslc::eval
