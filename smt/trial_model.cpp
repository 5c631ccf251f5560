#include "smt/trial_model.h"

#include <algorithm>

#include "core/print.h"
#include "eval/symbolic/symbolic.h"
#include "eval/values/order.h"
#include "eval/values/show.h"
#include "smt/suggestion.h"

namespace rslc::smt {
namespace {

using core::Definition;
using core::TypeKind;
using eval::Value;

constexpr eval::Limits limitsOfTrial{.steps = 60'000, .depth = 2000, .bits = 4096, .megabytes = 256};
constexpr size_t triesForResult = 12;
constexpr size_t mostEntries = 400;

}  // namespace

TrialModel::TrialModel(Knowledge& knowledge, size_t valuesOfSort)
    : Model(valuesOfSort),
      machine(knowledge.program, limitsOfTrial, nullptr, this),
      sampler(knowledge.program, valuesOfSort,
              {[this](const Value& value, const Type* subtype) { return meets(value, subtype); },
               [this](const Type* function) {
                 open_.push_back({{}, {function->part(0), function->part(1)}});
                 return advance(objectOf(eval::Kind::Compound, Value::size(open_.size() - 1)));
               }}),
      knowledge_(knowledge) {
  answers = true;
}

void TrialModel::adopt(std::vector<Entry> table) {
  entries = std::move(table);
  for (Entry& entry : entries) entry.isUsed = false;
  numbers_.empty() ? machine.reset() : machine.forget();
}

bool TrialModel::meets(const Value& value, const Type* subtype) {
  const eval::Code*& code = restrictions_[subtype];
  if (code == nullptr) {
    const auto& restriction = subtype->ref.decl->as<core::Restriction>();
    const core::Local* subject = knowledge_.terms.local(
        "", restriction.binding->local != nullptr ? restriction.binding->local->type : subtype->maximal);
    code =
        &machine.prepare(*knowledge_.program.make.let({}, restriction.binding, knowledge_.terms.use(subject),
                                                      const_cast<Term>(restriction.predicate)),
                         subtype->ref.place, {&subject, 1});
  }
  return machine.call(*code, {&value, 1}).isTrue();
}

TrialModel::Open TrialModel::describe(core::Ref definition) {
  const auto& own = definition.decl->as<Definition>();
  eval::Terms& terms = knowledge_.terms;
  Open open{definition, {}, ""};
  const Type* type = knowledge_.program.typeOf(definition);
  std::vector<const core::Local*> locals;
  std::vector<Term> arguments;
  for (size_t list = listsOf(knowledge_.program, definition); list-- > 0; type = type->part(1)) {
    if (!type->is(TypeKind::Function) || type->structure->accesses != nullptr)
      eval::stopAsOpen("rslc makes up no function with accesses");
    open.types.push_back(type->part(0));
    arguments.push_back(terms.use(locals.emplace_back(terms.local("", type->part(0)))));
  }
  open.types.push_back(type);
  if (own.isSignature()) return open;
  const auto prepared = [&](Term term) {
    if (term == nullptr) eval::stopAsOpen("rslc cannot state this contract as a formula");
    return &machine.prepare(*term, knowledge_.program.top(), locals);
  };
  try {
    eval::Symbolic symbolic(terms, knowledge_.natures, definition.place);
    const core::Local* result = terms.local("result", type);
    open.precondition = prepared(symbolic.closedValue([&] { return symbolic.enterWith(own, arguments); }));
    Term condition = symbolic.closedValue([&] {
      symbolic.enterWith(own, arguments);
      return symbolic.conditionOn(own, terms.use(result));
    });
    const std::array typings = {core::Typing{terms.make.bind(result), type}};
    open.solution = prepared(condition != nullptr ? terms.make.binder(core::ExprKind::Choose, {}, type,
                                                                      typings, {condition, terms.use(result)})
                                                  : nullptr);
    locals.push_back(result);
    open.condition = prepared(condition);
  } catch (const eval::Unsupported& problem) {
    eval::stopAsOpen(problem.reason);
  }
  return open;
}

Value TrialModel::valueOf(eval::Machine& /*asking*/, core::Ref definition) {
  if (!numbers_.contains(definition)) {
    open_.push_back(describe(definition));
    numbers_[definition] = open_.size() - 1;
  }
  return advance(objectOf(eval::Kind::Compound, Value::size(numbers_[definition])));
}

Value TrialModel::resultOf(eval::Machine& /*asking*/, const Value& key, Value argument) {
  std::vector<Value> longer(key.slots().begin(), key.slots().end());
  longer.push_back(std::move(argument));
  return advance(makeObject(eval::Kind::Compound, longer));
}

// The inputs on a channel are a function of their numbers.
Value TrialModel::inputOn(core::Ref channel, size_t number) {
  if (!numbers_.contains(channel)) {
    core::Program& program = knowledge_.program;
    open_.push_back(
        {{}, {program.types.integer, program.typeOf(channel)}, std::string(channel.decl->name.text()) + '?'});
    numbers_[channel] = open_.size() - 1;
  }
  return advance(objectOf(eval::Kind::Compound, Value::size(numbers_[channel]), Value::size(number)));
}

Value TrialModel::advance(Value key) {
  const Open& open = open_[key[0].asSize()];
  const size_t given = key.slots().size() - 1;
  return given + 1 < open.types.size() ? machine.openFunction(open.types[given], std::move(key))
                                       : lookUp(key);
}

Parts TrialModel::argumentsOf(const Value& key) const {
  Parts arguments;
  for (const Value& argument : key.slots().subspan(1))
    arguments.push_back({argument, open_[key[0].asSize()].types[arguments.size()]});
  return arguments;
}

Value TrialModel::lookUp(const Value& key) {
  const auto find = [&] {
    return std::ranges::find_if(entries, [&](const Entry& entry) { return equal(entry.key, key); });
  };
  eval::spend(static_cast<int64_t>(entries.size()));
  std::optional<Value> result;
  if (const auto old = find(); old != entries.end()) {
    if (old->isUsed) return old->result.value;
    result = old->result.value;
    entries.erase(old);
  }
  const Open& open = open_[key[0].asSize()];
  const Type* type = open.types.back();
  const Parts arguments = argumentsOf(key);
  std::vector<Value> values(key.slots().begin() + 1, key.slots().end());
  if (!std::ranges::all_of(
          arguments, [&](const Part& argument) { return sampler.isIn(argument.value, argument.type); }) ||
      (open.precondition != nullptr && !machine.call(*open.precondition, values).isTrue()))
    eval::stopAsOpen("an underspecified function is called outside its domain");
  for (const Part& argument : arguments) sampler.remember(argument.value, argument.type);
  const auto fits = [&](const Value& candidate) {
    std::vector<Value> all = values;
    all.push_back(candidate);
    return sampler.isIn(candidate, type) &&
           (open.condition == nullptr || machine.call(*open.condition, all).isTrue());
  };
  if (!result && suggestion != nullptr)
    result = suggestion->resultOf(open.definition, arguments, type, sampler);
  for (size_t tries = 0; !result || !fits(*result); ++tries) {
    if (tries > triesForResult || entries.size() > mostEntries)
      eval::stopAsOpen("no result was found that meets a contract");
    result = tries == triesForResult && open.solution != nullptr ? machine.call(*open.solution, values)
                                                                 : sampler.sample(type, size + tries / 4);
  }
  if (find() != entries.end()) eval::stopAsOpen("a contract depends on the result that it is about");
  entries.push_back({key, {*result, type}, true});
  return *result;
}

void TrialModel::name(const Value& function, std::string text) {
  open_[function[1][0].asSize()].name = std::move(text);
}

std::string TrialModel::show(const Entry& entry, const core::Place* from) {
  const Open& open = open_[entry.key[0].asSize()];
  core::Printer printer(knowledge_.program, from);
  std::string text = open.definition.decl != nullptr
                         ? printer.expr(*knowledge_.terms.valueOf(open.definition))
                     : open.name.empty() ? "a function"
                                         : open.name;
  for (const Part& argument : argumentsOf(entry.key)) {
    const std::string shown = eval::sketch(knowledge_.program, from, argument.value, argument.type);
    text +=
        argument.type->is(TypeKind::Product) || argument.type->is(TypeKind::Unit) ? shown : '(' + shown + ')';
  }
  return text;
}

Term TrialModel::equationOf(const Entry& entry, ValueWriter& writer) {
  const core::Ref definition = open_[entry.key[0].asSize()].definition;
  Term call = definition.decl != nullptr ? knowledge_.terms.valueOf(definition) : nullptr;
  for (const Part& argument : argumentsOf(entry.key)) {
    Term written = writer.termOf(argument.value, argument.type);
    call = call != nullptr && written != nullptr ? knowledge_.program.make.call({}, call, written) : nullptr;
  }
  Term result = writer.termOf(entry.result.value, entry.result.type);
  return call != nullptr && result != nullptr ? knowledge_.terms.equal(call, result) : nullptr;
}

}  // namespace rslc::smt
