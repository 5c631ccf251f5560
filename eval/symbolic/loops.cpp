// Symbolic: loops. A loop is its invariant: of the hints and of some guesses, all those that hold on entry
// and that a turn keeps, given the others.
#include <algorithm>

#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::TypeKind;

constexpr size_t mostGuesses = 48;

}  // namespace

class Symbolic::Loop {
public:
  Loop(Symbolic& symbolic, const Expr& expr)
      : s_(symbolic), terms_(symbolic.terms), expr_(expr), hints_(symbolic.program_.hints[expr.span.begin]) {}

  void run() {
    if (expr_.kind == ExprKind::For) startCounting();
    written_ = s_.writtenBy(accessesOf(terms_.types, expr_), s_.at_);
    entry_ = s_.state_;
    for (const Expr* hint : hints_.invariants)
      invariants_.push_back({[this, hint] { return quiet(*hint); }, hint});
    guess();
    if (s_.oracle_ == nullptr) invariants_.clear();
    dropFailing(Condition::Kind::InvariantOnEntry);
    const Sequent entered = s_.sequent(terms_.truth(true));
    std::optional<Sequent> firstTurn =
        s_.observer_ != nullptr && mustEnd() ? std::optional(tryFirstTurn()) : std::nullopt;
    settleInvariants();
    goToAnyTurn();
    if (s_.observer_ != nullptr) s_.aside([&] { examineTurn(entered, firstTurn); });
    s_.quietly([&] { return turn(false); });
  }

private:
  struct Invariant {
    /// What it says of the state at hand.
    std::function<Term()> term;
    const Expr* hint;
  };

  Term quiet(const Expr& expr) {
    return s_.quietly([&] {
      return s_.scoped(expr.type, [&] {
        bindElement();
        return s_.evaluate(expr);
      });
    });
  }
  Term plus(Term number, int64_t offset) {
    return terms_.arithmetic(Builtin::IntAdd, number, terms_.integer(offset));
  }
  Term atMost(Term a, Term b) { return terms_.test(Builtin::IntAtMost, a, b); }

  bool mustEnd() const {
    const auto communicates = [](const core::Access& access) {
      return access.mode == core::Mode::In || access.mode == core::Mode::Out;
    };
    return expr_.kind != ExprKind::For &&
           std::ranges::none_of(itemsOf(accessesOf(terms_.types, expr_)), communicates);
  }

  // ---- A `for` counts through its range, or through the indices of its list.

  void startCounting() {
    const bool overRange = expr_[0].kind == ExprKind::ListRange;
    list_ = overRange ? nullptr : s_.named(s_.evaluate(expr_[0]), "list");
    if (!overRange && s_.infinityOf(list_) == Infinity::Type)
      throw Unsupported{expr_[0].span, "this list may be infinite"};
    counter_ = first_ = overRange ? s_.named(s_.evaluate(expr_[0][0]), "first") : terms_.integer(1);
    last_ = overRange ? s_.named(s_.evaluate(expr_[0][1]), "last") : terms_.sizeOf(list_);
  }

  void bindElement() {
    if (counter_ != nullptr)
      s_.bind(*expr_.as<core::Match>().patterns[0],
              list_ != nullptr ? terms_.elementOf(list_, counter_) : counter_);
  }

  /// Runs on to the start of the next turn, or with `again` false to the end of the loop.
  Term turn(bool again) {
    const auto assumeThat = [&](Term condition, bool holds) {
      s_.assume(holds ? condition : terms_.negation(condition));
    };
    if (expr_.kind == ExprKind::Until) {
      s_.evaluate(expr_[0]);
      assumeThat(s_.evaluate(expr_[1]), !again);
      return nullptr;
    }
    assumeThat(expr_.kind == ExprKind::For ? atMost(counter_, last_) : s_.evaluate(expr_[0]), again);
    if (!again || expr_.kind == ExprKind::While) return again ? s_.evaluate(expr_[1]) : nullptr;
    bindElement();
    s_.evaluateUnder(
        s_.evaluate(expr_[1]), [&] { return s_.evaluate(expr_[2]); }, [&] { return terms_.unit(); });
    counter_ = plus(counter_, 1);
    return nullptr;
  }

  void goToAnyTurn() {
    s_.forget(written_);
    s_.abstract_ = s_.abstract_ || counter_ == nullptr;
    if (counter_ != nullptr) {
      const core::Local* name = list_ == nullptr ? expr_.as<core::Match>().patterns[0]->local : nullptr;
      counter_ = s_.unknown(name != nullptr ? name->name.text() : "index", terms_.types.integer);
      s_.assume(terms_.both(atMost(first_, counter_),
                            terms_.either(atMost(counter_, plus(last_, 1)), terms_.equal(counter_, first_))));
    }
    for (const Invariant& invariant : invariants_) s_.assume(invariant.term());
  }

  // ---- Guesses

  void add(std::function<Term()> term) {
    if (invariants_.size() < mostGuesses + hints_.invariants.size())
      invariants_.push_back({std::move(term), nullptr});
  }
  Term now(Ref variable) { return s_.slotOf(variable, s_.state_); }
  Term change(Ref variable) {
    return terms_.arithmetic(Builtin::IntSubtract, now(variable), s_.slotOf(variable, entry_));
  }

  void guess() {
    if (expr_.kind != ExprKind::For) guessFromCondition(expr_[expr_.kind == ExprKind::While ? 0 : 1]);
    std::vector<Ref> numbers;
    for (const Ref variable : written_) {
      Term start = s_.slotOf(variable, entry_);
      const Type* type = start->type;
      if (type->is(TypeKind::Int)) numbers.push_back(variable);
      for (const bool up : {true, false}) {
        const auto order = [=, this](Builtin builtin, const std::function<Term(Term)>& of) {
          add([=, this] {
            return terms_.test(builtin, of(up ? start : now(variable)), of(up ? now(variable) : start));
          });
        };
        if (type->is(TypeKind::Int) || type->is(TypeKind::Real))
          order(type->is(TypeKind::Int) ? Builtin::IntAtMost : Builtin::RealAtMost, std::identity());
        if (type->is(TypeKind::Set)) order(Builtin::Subset, std::identity());
        if (type->is(TypeKind::Map))
          order(Builtin::Subset, [this](Term map) { return terms_.setOf(Builtin::Dom, map); });
        if (type->is(TypeKind::List))
          order(Builtin::IntAtMost, [this](Term list) { return terms_.sizeOf(list); });
      }
      if (counter_ != nullptr && (type->is(TypeKind::Int) || type->is(TypeKind::List))) guessStride(variable);
    }
    for (size_t i = 0; i < numbers.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        for (const Builtin sum : {Builtin::IntSubtract, Builtin::IntAdd})
          add([=, this] {
            return terms_.equal(terms_.arithmetic(sum, change(numbers[i]), change(numbers[j])),
                                terms_.integer(0));
          });
      }
    }
  }

  /// A variable may keep step with the counter: a list by one element, and a number by what is added to it.
  void guessStride(Ref variable) {
    const auto turns = [this] { return terms_.arithmetic(Builtin::IntSubtract, counter_, first_); };
    if (now(variable)->type->is(TypeKind::List)) {
      for (const Builtin relation : {Builtin::Equal, Builtin::IntAtMost})
        add([=, this] {
          return terms_.test(
              relation, terms_.sizeOf(now(variable)),
              terms_.arithmetic(Builtin::IntAdd, terms_.sizeOf(s_.slotOf(variable, entry_)), turns()));
        });
      return;
    }
    forEachSubexpression(expr_[2], [&](const Expr& part) {
      const bool isUpdate = part.kind == ExprKind::Assign &&
                            s_.viewed(part.as<core::Reference>().ref) == variable &&
                            part[0].kind == ExprKind::Builtin &&
                            (part[0].builtin == Builtin::IntAdd || part[0].builtin == Builtin::IntSubtract);
      if (!isUpdate || !isSteady(part[0][1])) return;
      Term stride = terms_.arithmetic(part[0].builtin, terms_.integer(0), quiet(part[0][1]));
      for (const Builtin relation : {Builtin::IntAtMost, Builtin::IntAtLeast})
        add([=, this] {
          return terms_.test(relation, change(variable),
                             terms_.arithmetic(Builtin::IntMultiply, stride, turns()));
        });
    });
  }

  bool isSteady(const Expr& expr) {
    const List<const core::Local*> inner = s_.natures_.freeLocals.of(expr);
    const List<const core::Local*> outer = s_.natures_.freeLocals.of(expr_);
    return !expr.stateful && std::ranges::all_of(inner, [&](const core::Local* local) {
      return std::ranges::count(outer, local) > 0;
    });
  }

  /// A loop that goes on while `a < b` often ends with `a = b`.
  void guessFromCondition(const Expr& condition) {
    if (condition.kind == ExprKind::And || condition.kind == ExprKind::Or ||
        condition.kind == ExprKind::Not) {
      for (const Expr* operand : condition.operands.size() + invariants_.size() < mostGuesses
                                     ? condition.operands
                                     : std::span<Expr*>())
        guessFromCondition(*operand);
    }
    if (condition.kind != ExprKind::Builtin || condition.operands.size() != 2 ||
        !condition[0].type->is(TypeKind::Int) || !condition[1].type->is(TypeKind::Int))
      return;
    for (const size_t low : {0, 1}) {
      for (const int64_t slack : {0, 1}) {
        add([=, this, &condition] {
          return atMost(quiet(condition[low]),
                        slack == 0 ? quiet(condition[1 - low]) : plus(quiet(condition[1 - low]), slack));
        });
      }
    }
  }

  // ---- Which of them hold

  /// Drops those that are not proved here, and returns whether there were any.
  bool dropFailing(Condition::Kind kind) {
    Term all = terms_.truth(true);
    std::vector<Term> each;
    for (const Invariant& invariant : invariants_)
      all = terms_.both(all, each.emplace_back(invariant.term()));
    const bool allHold = each.empty() || s_.oracle_->holds(s_.sequent(all), true);
    size_t index = 0;
    return std::erase_if(invariants_, [&](const Invariant& invariant) {
             const Sequent sequent = s_.sequent(each[index++]);
             const bool fails = !allHold && !s_.oracle_->holds(sequent, invariant.hint == nullptr);
             if (invariant.hint != nullptr)
               verdicts_[invariant.hint][kind == Condition::Kind::InvariantKept ? 1 : 0] = sequent;
             return fails;
           }) > 0;
  }

  void settleInvariants() {
    for (bool dropped = !invariants_.empty(); std::exchange(dropped, false);) {
      const Temporarily counter(counter_, counter_);
      s_.aside([&] {
        goToAnyTurn();
        s_.quietly([&] { return turn(true); });
        dropped = dropFailing(Condition::Kind::InvariantKept);
      });
    }
    for (const Expr* hint : s_.observer_ != nullptr ? hints_.invariants : std::vector<const Expr*>()) {
      for (const auto kind : {Condition::Kind::InvariantOnEntry, Condition::Kind::InvariantKept}) {
        if (const std::optional<Sequent>& sequent =
                verdicts_[hint][kind == Condition::Kind::InvariantKept ? 1 : 0])
          s_.observer_->hear({kind, hint->span, "", *sequent});
      }
    }
  }

  // ---- The conditions of the body, and the end of the loop

  Point point() {
    Point point;
    for (const Ref variable : written_) point.state.emplace_back(variable, now(variable));
    return point;
  }

  Sequent tryFirstTurn() {
    Sequent sequent;
    s_.aside([&] {
      s_.quietly([&] { return turn(true); });
      Term same = terms_.truth(true);
      for (const Ref variable : written_)
        same = terms_.both(same, terms_.equal(now(variable), s_.slotOf(variable, entry_)));
      sequent = s_.sequent(terms_.negation(same));
    });
    return sequent;
  }

  void examineTurn(const Sequent& entered, const std::optional<Sequent>& firstTurn) {
    const Temporarily counter(counter_, counter_);
    size_t head = 0;
    if (firstTurn) {
      Term hint = hints_.measure != nullptr ? quiet(*hints_.measure) : nullptr;
      head = s_.observer_->begin(
          {{}, expr_.span, point(), s_.sequent(terms_.truth(true)), hint, {{}, entry_}, entered, firstTurn});
    }
    turn(true);
    if (firstTurn) s_.observer_->descend({head, {}, expr_.span, point(), s_.sequent(terms_.truth(true))});
  }

  Symbolic& s_;
  Terms& terms_;
  const Expr& expr_;
  const core::Hints& hints_;
  std::vector<Ref> written_;
  State entry_;
  std::vector<Invariant> invariants_;
  /// What was last asked of each hint: on entry, and after a turn.
  std::unordered_map<const Expr*, std::array<std::optional<Sequent>, 2>> verdicts_;
  Term list_ = nullptr;
  Term first_ = nullptr;
  Term last_ = nullptr;
  Term counter_ = nullptr;
};

void Symbolic::evaluateLoop(const Expr& expr) { Loop(*this, expr).run(); }

}  // namespace rslc::eval
