// Session: the machine's model. The key of a function is its number, and then an argument for each list so
// far.
#include <fmt/core.h>

#include <algorithm>

#include "base/temporarily.h"
#include "core/print.h"
#include "smt/running/evaluators.h"

namespace rslc::smt {

using core::Ref;
using eval::Stop;
using eval::Value;

Value Session::valueOf(eval::Machine& machine, Ref definition) {
  if (std::ranges::count(functions_, definition) == 0) functions_.push_back(definition);
  return advance(machine,
                 objectOf(eval::Kind::Compound,
                          Value::size(std::ranges::find(functions_, definition) - functions_.begin())));
}

Value Session::resultOf(eval::Machine& machine, const Value& key, Value argument) {
  std::vector<Value> longer(key.slots().begin(), key.slots().end());
  longer.push_back(std::move(argument));
  return advance(machine, makeObject(eval::Kind::Compound, longer));
}

Value Session::advance(eval::Machine& machine, Value key) {
  const eval::ApproximationKept approximation;
  const Ref definition = functions_[key[0].asSize()];
  const auto refuse = [&] {
    eval::stopAsOpen(
        fmt::format("`{}` has no explicit definition",
                    core::Printer(program_, at_)
                        .name({definition.place, definition.decl->as<core::Definition>().values[0]})));
  };
  Resources& shared = resources();
  Term call = shared.knowledge.terms.valueOf(definition);
  if (call->type->has(core::Type::HasAccess)) refuse();
  for (const Value& argument : key.slots().subspan(1)) {
    Term written = shared.calculator.termOf(argument, call->type->part(0));
    if (written == nullptr) refuse();
    call = program_.make.call({}, call, written);
  }
  const bool takesMore = key.slots().size() <= listsOf(program_, definition);
  if (takesMore && eval::isPartialCall(*call)) refuse();
  if (takesMore) return machine.openFunction(call->type->part(0), std::move(key));
  const std::pair name(definition, core::Printer(program_, program_.top()).limitTo(SIZE_MAX).expr(*call));
  // Until it is known, a call that asks for itself is open.
  const auto [entry, isNew] = evaluators_->answers.try_emplace(name);
  Evaluators::Answer& answer = entry->second;
  try {
    if (isNew && !core::isAbstract(call->type)) answer.value = determined(call);
  } catch (const Stop& stop) {
    answer.stop = stop;
  }
  if (answer.value == nullptr && !answer.stop.explanation.empty()) throw Stop(answer.stop);
  if (answer.value == nullptr) refuse();
  Value value = machine.call(machine.prepare(*answer.value, program_.top(), {}), {});
  machine.lookFrom(at_);
  return value;
}

Term Session::determined(Term call) {
  // The machine that asks has a budget of its own, and may be near its end.
  const eval::Budget budget(options_.limits);

  if (const std::optional<std::string> reason = contradictionIn(*call)) eval::stopAsOpen(*reason);
  Resources& shared = resources();
  const Temporarily choosing(shared.simplifier.makesChoices, true);
  Navigator navigator(shared, nullptr);
  try {
    eval::Symbolic symbolic = *evaluators_->first;
    symbolic.follow(&navigator, at_);
    Term value = symbolic.evaluate(*call);
    return navigator.doubts.empty()
               ? shared.inquiry.determine(symbolic.sequent(value), Attempts::Zeal::Glance).value
               : nullptr;
  } catch (const eval::Failure& failure) {
    eval::stopAtFault(explanationOf(failure));
  } catch (const eval::Cutoff&) {
    return nullptr;
  } catch (const eval::Unsupported&) {
    return nullptr;
  }
}

}  // namespace rslc::smt
