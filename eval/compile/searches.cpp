#include "eval/compile/searches.h"

#include <fmt/core.h>

#include "base/stack.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"
#include "eval/compile/subtypes.h"
#include "eval/values/tree.h"

namespace rslc::eval {
namespace {

/// Lets the compiler read text in an environment, for as long as it lives. What is bound meanwhile stays.
class Entered {
public:
  Entered(Compiler& c, const Environment& environment) : c_(c), at_(c.at, environment.at) {
    for (const auto& [local, variable] : environment.variables) {
      const Binding* binding = c.find(variable->local);
      if (binding == nullptr) continue;
      if (const Binding* hidden = c.find(local)) hidden_.emplace_back(local, *hidden);
      c.bind(local, *binding);
    }
  }
  Entered(const Entered&) = delete;
  Entered& operator=(const Entered&) = delete;
  ~Entered() {
    for (auto entry = hidden_.rbegin(); entry != hidden_.rend(); ++entry)
      c_.bind(entry->first, entry->second);
  }

private:
  Compiler& c_;
  Temporarily<const core::Place*> at_;
  Bindings hidden_;
};

/// Writes the steps of a plan from one on. Each loop holds the steps after it.
class Writer {
public:
  Writer(Compiler& c, const Plan& plan, size_t step, Label& next, const Search::Found& found)
      : c_(c), plan_(plan), step_(step), next_(next), found_(found), start_(c.here()) {}

  static void write(Compiler& c, const Plan& plan, const Search::Found& found) {
    const Compiler::Scope scope(c);
    Label done;
    if (!plan.isEmpty) Writer(c, plan, 0, done, found).write();
    c.place(done);
  }

  void operator()(const steps::Test& test) {
    const Goal& goal = test.goal;
    for (const Expr* expr : goal.enclosing) c_.cover(*expr);
    if (goal.term.expr != nullptr) {
      const Entered entered(c_, *goal.term.environment);
      branch(c_, *goal.term.expr, !goal.positive, next_);
    } else {
      const Compiler::Scope scope(c_);
      const Register left = evaluate(goal.sides[0]);
      c_.jump(Op::JumpUnlessEqual, left, evaluate(goal.sides[1]), next_);
    }
    endSpeculation();
    writeRest(next_);
  }

  void operator()(const steps::Equate& equate) {
    const Register value = evaluate(equate.source);
    matchAndWriteRest(equate.target, value, knownTypeOf(equate.source), next_);
  }

  void operator()(const steps::Each& each) {
    Phrase source = each.source;
    if (source.is(Builtin::Dom)) source = source[0];
    Register collection = evaluate(source);
    if (source.expr->type->is(TypeKind::List)) {
      const Register list = std::exchange(collection, c_.fresh());
      c_.emit(Op::OperateOn, collection, list, 0, Builtin::Elems);
    }
    const Type* known = knownPart(knownTypeOf(source), 0);
    forEachElement(c_, collection, [&](Register element, Label& next) {
      matchAndWriteRest(each.target, element, known, next);
    });
  }

  void operator()(const steps::Between& between) {
    const std::array limits = {evaluate(between.bounds[0]), evaluate(between.bounds[1])};
    bool natural = false;
    for (const Bound& bound : between.bounds) {
      natural = natural || (!bound.isUpper && bound.addends.empty() && bound.constant >= 0);
      if (&bound < between.bounds.data() + 2) continue;
      const Compiler::Scope scope(c_);
      // A range that is empty already may be what keeps this bound from a fault.
      if (!bound.addends.empty()) c_.jump(Op::JumpIfLess, limits[1], limits[0], next_);
      const Register other = evaluate(bound);
      const Register limit = limits[bound.isUpper ? 1 : 0];
      Label looser;
      c_.jump(Op::JumpIfAtMost, bound.isUpper ? limit : other, bound.isUpper ? other : limit, looser);
      c_.move(limit, other);
      c_.place(looser);
    }
    endSpeculation();
    const Type* known =
        natural && between.variable->type->is(TypeKind::Int) ? c_.program.types.natural : nullptr;
    countUp(c_, limits[0], limits[1], [&](Register value, Label& next) {
      c_.bind(between.variable->local, {value, known});
      filter(*between.variable, next);
      writeRest(next);
    });
  }

  void operator()(const steps::Subsets& subsets) {
    const Register whole = evaluate(subsets.whole);
    const Register largest = subsets.largest ? evaluate(*subsets.largest) : 0;
    endSpeculation();
    const Register subset = c_.constant(tree::make(Kind::Set, 0));
    const size_t top = c_.here();
    Label next;
    if (subsets.largest) {
      const Register size = c_.fresh();
      c_.emit(Op::Size, size, subset);
      c_.jump(Op::JumpIfLess, largest, size, next_);
    }
    c_.bind(subsets.variable->local, {subset, knownStructure(knownTypeOf(subsets.whole))});
    filter(*subsets.variable, next);
    writeRest(next);
    c_.place(next);
    c_.emit(Op::NextSubset, subset, whole);
    c_.jumpBack(Op::JumpUnlessWord, subset, *asOperand(Value::absent()), top);
  }

  void operator()(const steps::Gather& gather) {
    const Register set = c_.constant(tree::make(Kind::Set, 0));
    // The goals are tested again, and counted then.
    const auto gatherFrom = [&](const Plan& branch) {
      const Temporarily uncounted(c_.counts, false);
      write(c_, branch, [&](Label& /*next*/) {
        const Register first = c_.next;
        for (const Variable* variable : gather.variables)
          c_.move(c_.fresh(), c_.find(variable->local)->value);
        if (gather.variables.size() > 1) c_.emit(Op::Compound, first, first, c_.next - first);
        c_.emit(Op::AddMember, set, first);
      });
    };
    std::ranges::for_each(gather.branches, gatherFrom);
    c_.bind(gather.set->local, {set, gather.set->type});
    writeRest(next_);
  }

  void operator()(const steps::Lists& lists) {
    const Register elements = evaluate(lists.elements);
    makeSetAndWriteRest(Op::AllLists, *lists.set, elements, evaluate(lists.longest), false);
  }

  void operator()(const steps::Maps& maps) {
    const Register keys = evaluate(maps.keys);
    makeSetAndWriteRest(Op::AllMaps, *maps.set, keys, evaluate(maps.results), maps.total);
  }

private:
  void write() {
    if (step_ == plan_.steps.size()) return found_(next_);
    for (const Goal& goal : plan_.steps[step_].ensured) {
      for (const Expr* expr : goal.enclosing) c_.cover(*expr);
      if (goal.term.expr != nullptr) c_.cover(*goal.term.expr);
    }
    withStack([&] { std::visit(*this, plan_.steps[step_].action); });
  }

  void writeRest(Label& next) { Writer(c_, plan_, step_ + 1, next, found_).write(); }

  void endSpeculation() {
    if (plan_.steps[step_].speculative) c_.code.speculative.emplace_back(start_, c_.here());
  }

  Register evaluate(Phrase term) {
    const Entered entered(c_, *term.environment);
    return eval::evaluate(c_, *term.expr);
  }

  const Type* knownTypeOf(Phrase term) {
    const Entered entered(c_, *term.environment);
    return knownType(c_, *term.expr);
  }

  /// Into a fresh register. To round towards zero makes a bound no tighter.
  Register evaluate(const Bound& bound) {
    const Register sum = c_.fresh();
    const Compiler::Scope scope(c_);
    if (bound.addends.empty()) c_.load(sum, Value::small(bound.constant));
    for (const auto& [term, factor] : bound.addends) {
      const Entered entered(c_, *term.environment);
      const Register addend = &term == &bound.addends[0].first ? sum : c_.fresh();
      compile(c_, *term.expr, addend);
      if (factor != 1) emitWithConstant(c_, Builtin::IntMultiply, addend, addend, Value::small(factor));
      if (addend != sum) c_.emit(Op::Add, sum, sum, addend, Builtin::IntAdd);
    }
    if (!bound.addends.empty() && bound.constant != 0)
      emitWithConstant(c_, Builtin::IntAdd, sum, sum, Value::small(bound.constant));
    if (bound.divisor != 1) emitWithConstant(c_, Builtin::IntDivide, sum, sum, Value::small(bound.divisor));
    return sum;
  }

  /// The typing of a variable filters its range.
  void filter(const Variable& variable, Label& next) {
    const Binding binding = *c_.find(variable.local);
    testMember(c_, binding.value, variable.type, binding.known, next);
    if (!isWithin(c_.library, binding.known, variable.type) || binding.known == nullptr)
      c_.bind(variable.local, {binding.value, variable.type});
  }

  void matchAndWriteRest(const Target& target, Register value, const Type* known, Label& next) {
    {
      const Entered entered(c_, *target.environment);
      match(c_, *target.pattern, value, known, next);
    }
    endSpeculation();
    for (const Variable* variable : target.variables) filter(*variable, next);
    writeRest(next);
  }

  void makeSetAndWriteRest(Op op, const Variable& set, Register first, Register second, bool total) {
    endSpeculation();
    const Register target = c_.fresh();
    c_.emit(op, target, first, second, total);
    c_.bind(set.local, {target});
    writeRest(next_);
  }

  Compiler& c_;
  const Plan& plan_;
  size_t step_;
  Label& next_;
  const Search::Found& found_;
  size_t start_;
};

}  // namespace

Search::Search(Compiler& c, List<core::Typing> typings, const std::vector<Criterion>& conditions)
    : c_(c), problem_(c.program, c.library.freeLocals) {
  if (c.library.model != nullptr) problem_.sortSize = c.library.model->sortSize;
  Environment& environment = problem_.environmentAt(c.at);
  environment_ = &environment;
  std::vector<Variable*> variables;
  for (const core::Typing& typing : typings)
    problem_.declare(*typing.binding, c.viewed(typing.type), environment, variables);
  Goals goals;
  for (const Criterion& condition : conditions)
    problem_.addConjuncts({condition.expr, &environment}, condition.value, Goal::Origin::Written, goals);
  planned_ = planSearch(problem_, variables, std::move(goals));
  c.library.hidesFaults = c.library.hidesFaults || problem_.hidesFaults;
}

std::string Search::reason() const {
  const Variable& variable = *planned_.unbounded;
  const Type* type = variable.type;
  const char* example = type->is(TypeKind::Int)   ? "`{0} isin {{a .. b}}`, or bounds on both sides,"
                        : type->is(TypeKind::Set) ? "`{0} <<= SET`"
                                                  : "`{0} isin SET` or `{0} = VALUE`";
  const std::string_view name = variable.local->name.text();
  return fmt::format("no finite range was found for `{}`; a condition such as {} would give one", name,
                     fmt::format(fmt::runtime(example), name));
}

void Search::refuse() const {
  const Compiler::Scope scope(c_, planned_.unbounded->local->span);
  c_.open(reason());
}

void Search::run(const Found& found) {
  if (!planned_.plan) return refuse();
  Writer::write(c_, *planned_.plan, [&](Label& next) {
    const Entered entered(c_, *environment_);
    found(next);
  });
}

}  // namespace rslc::eval
