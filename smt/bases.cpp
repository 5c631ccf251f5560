// Worker: what a proof may use of the definitions and the axioms that it reaches.
#include <algorithm>

#include "smt/worker.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Definition;
using core::Ref;
using Origin = eval::Condition::Kind;
using Promise = Knowledge::Promise;

/// Beyond so many declarations, only types are followed.
constexpr size_t mostDeclarations = 2000;

bool backs(const Obligation& obligation, Ref definition, std::optional<Promise> promise) {
  // A function without a body that may not return is taken to, wherever its result is spoken of.
  if (obligation.origin == Origin::Convergence)
    return obligation.definition.decl == nullptr ||
           obligation.definition.decl->as<Definition>().body != nullptr || !promise;
  if (obligation.kind == kinds::termination || obligation.kind == kinds::rest) return true;
  if (!promise || obligation.definition != definition) return false;
  switch (*promise) {
    case Promise::Type: return obligation.origin == Origin::Result || obligation.origin == Origin::Constant;
    case Promise::Form: return obligation.origin == Origin::Form;
    case Promise::Postcondition: return obligation.origin == Origin::Postcondition;
    case Promise::Solution: break;
  }
  return obligation.origin == Origin::Solution;
}

class Builder {
public:
  Builder(Worker& worker, Unit& unit, const Reach& reach)
      : worker_(worker), knowledge_(worker.knowledge), unit_(unit), reach_(reach) {}

  Basis build(List<Ref> used) {
    for (const Ref declaration : used) pending_.emplace_back(declaration, 0);
    for (const Ref axiom : reach_.assumptions != nullptr ? *reach_.assumptions : std::vector<Ref>())
      addAssumption(axiom);
    for (; !pending_.empty(); pending_.pop_front()) {
      std::tie(current_, depth_) = pending_.front();
      if (seen_.insert(current_).second) visit();
    }
    return std::move(basis_);
  }

private:
  void follow(Term term) {
    std::vector<Ref> used;
    knowledge_.natures.uses.collect(knowledge_.program.top(), term, used);
    for (const Ref declaration : used) pending_.emplace_back(declaration, depth_ + 1);
  }

  void add(const Fact* fact, const Support& support) {
    if (fact == nullptr) return;
    basis_.facts.push_back(fact);
    basis_.support.add(support);
    follow(fact->formula);
  }

  void addAssumption(Ref axiom) {
    if (!seen_.insert(axiom).second) return;
    const Fact* fact = knowledge_.axioms.factOf(axiom);
    fact != nullptr ? add(fact, {{}, {axiom}}) : basis_.opaque.push_back(axiom);
  }

  void addLemma(Ref axiom) {
    const Unit* unit = seen_.insert(axiom).second ? worker_.decided(axiom, unit_) : nullptr;
    if (unit == nullptr || unit->obligations.empty()) return;
    const Result& result = unit->obligations.back().result;
    if (result.isSure() && !result.isByRunning) add(knowledge_.axioms.factOf(axiom), result.support);
  }

  void visit() {
    for (const Ref axiom : knowledge_.axioms.about(current_, unit_.viewpoint)) {
      if (!knowledge_.axioms.isClaim(axiom)) {
        if (reach_.assumptions == nullptr) addAssumption(axiom);
      } else if (reach_.lemmas && current_.decl->kind == DeclKind::Definition &&
                 knowledge_.natures.calls.isCyclic(current_)) {
        addLemma(axiom);
      }
    }
    if (current_.decl->kind != DeclKind::Definition) {
      for (const Ref next : knowledge_.natures.uses.usedBy(current_)) pending_.emplace_back(next, depth_);
    } else if (contextOf(current_.place).block == nullptr) {
      current_.decl->as<Definition>().body != nullptr ? addExplicit() : addImplicit();
    }
  }

  /// Returns whether it took a promise that is not proved.
  bool addPromise(const Unit& unit, Promise promise) {
    const Fact* fact = knowledge_.contractOf(current_, promise);
    const Support support = worker_.supportFor(unit, current_, promise);
    const auto isHopeless = [&](const Obligation* assumed) {
      return assumed->result.verdict == Verdict::Refuted &&
             (assumed->origin == Origin::Solution || assumed->origin == Origin::Constant);
    };
    const bool isTaken = support.assumes.empty() || (reach_.doubts && promise != Promise::Form &&
                                                     std::ranges::none_of(support.assumes, isHopeless));
    if (isTaken) add(fact, support);
    basis_.hasDoubts =
        basis_.hasDoubts || (fact != nullptr && !support.assumes.empty() && promise != Promise::Form);
    return isTaken && fact != nullptr && !support.assumes.empty();
  }

  void addImplicit() {
    if (current_.decl->as<Definition>().isSignature() && !knowledge_.reachesRestriction(current_))
      return add(knowledge_.contractOf(current_, Promise::Solution), {});
    const size_t before = basis_.facts.size();
    if (const Unit* unit = worker_.decided(current_, unit_)) addPromise(*unit, Promise::Solution);
    if (basis_.facts.size() == before) basis_.opaque.push_back(current_);
  }

  void addExplicit() {
    const auto& definition = current_.decl->as<Definition>();
    const bool isRecursive = knowledge_.natures.calls.isCyclic(current_);
    const Equation* equation = depth_ <= reach_.depth && seen_.size() <= mostDeclarations
                                   ? knowledge_.equationOf(current_)
                                   : nullptr;
    const bool isWithinReach = depth_ <= reach_.depth + 1;
    const bool promises = definition.post != nullptr || definition.type->has(core::Type::HasSubtype);
    const bool needsUnit = isRecursive || (promises && (equation == nullptr || reach_.lemmas));
    const Unit* unit = needsUnit && isWithinReach ? worker_.decided(current_, unit_) : nullptr;
    bool isDoubted = false;
    if (unit != nullptr) {
      // The equation of a function that does not recurse says all that its type does.
      const bool isImplied =
          !isRecursive && equation != nullptr && definition.post == nullptr && !reach_.doubts;
      if (isImplied) basis_.hasDoubts |= !worker_.supportFor(*unit, current_, Promise::Type).assumes.empty();
      isDoubted = !isImplied && addPromise(*unit, Promise::Type);
      if (isRecursive) addPromise(*unit, Promise::Form);
      if (definition.post != nullptr) isDoubted = addPromise(*unit, Promise::Postcondition) || isDoubted;
    }
    if (isRecursive && unit == nullptr && &knowledge_.unitOf(current_) == &unit_) unit = &unit_;
    basis_.hasRecursion = basis_.hasRecursion || isRecursive;
    // A promise that is false would contradict the equation.
    if (equation == nullptr || isDoubted || (isRecursive && (unit == nullptr || !unit->unfolds)))
      return basis_.opaque.push_back(current_);
    for (const Unit::Cycle& cycle : isRecursive ? List<Unit::Cycle>(unit->cycles) : List<Unit::Cycle>())
      basis_.support.add(cycle.ending->result.support);
    basis_.equations[current_] = equation;
    follow(equation->domain);
    follow(equation->body);
    std::vector<Ref> types;
    knowledge_.natures.uses.collect(knowledge_.program.typeOf(current_)->maximal, types);
    for (const Ref type : types) pending_.emplace_back(type, depth_);
  }

  Worker& worker_;
  Knowledge& knowledge_;
  Unit& unit_;
  const Reach& reach_;
  Basis basis_;
  std::deque<std::pair<Ref, size_t>> pending_;
  std::unordered_set<Ref> seen_;
  Ref current_{};
  size_t depth_ = 0;
};

}  // namespace

Support Worker::supportFor(const Unit& unit, Ref definition, std::optional<Promise> promise) {
  Support support = unit.support;
  for (const Obligation& obligation : unit.obligations) {
    if (backs(obligation, definition, promise))
      support.add(obligation.result.isProved() ? obligation.result.support : Support{{&obligation}});
  }
  return support;
}

Basis Worker::basisFor(Unit& unit, std::vector<Ref> used, const Reach& reach) {
  return Builder(*this, unit, reach).build(used);
}

}  // namespace rslc::smt
