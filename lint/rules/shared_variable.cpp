// Parallel processes that share a variable which one of them writes.
#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "core/accesses.h"
#include "lint/rules.h"

namespace rslc::lint {
namespace {

struct Use {
  core::Ref variable;
  bool writes;
  Span span;
};

/// One for each variable: its first write, or else its first read. Those of object arrays are left out, since
/// their indices may differ.
std::vector<Use> usesIn(const Expr& process) {
  std::vector<Use> uses;
  forEachAccess(process, [&](core::Access access, const Expr& origin) {
    if (access.mode > core::Mode::Write || access.target.decl == nullptr ||
        !contextOf(access.target.place).arrays.empty())
      return;
    const Use use{access.target, access.mode == core::Mode::Write, origin.span};
    const auto earlier = std::ranges::find(uses, use.variable, &Use::variable);
    if (earlier == uses.end()) {
      uses.push_back(use);
    } else if (use.writes && !earlier->writes) {
      *earlier = use;
    }
  });
  return uses;
}

bool isConcurrent(const Expr& expr) {
  return expr.kind == ExprKind::Parallel || expr.kind == ExprKind::Interlock;
}

/// A chain of them draws one warning for each variable.
void compareProcesses(Subject& subject, const Expr& chain) {
  std::unordered_map<core::Ref, Use> earlier;
  std::unordered_set<core::Ref> reported;
  for (std::vector<const Expr*> pending = {&chain}; !pending.empty();) {
    const Expr& process = *pending.back();
    pending.pop_back();
    if (isConcurrent(process)) {
      pending.insert(pending.end(), {process.operands[1], process.operands[0]});
      continue;
    }
    for (const Use& use : usesIn(process)) {
      const auto [first, isNew] = earlier.try_emplace(use.variable, use);
      const Use& other = first->second;
      if (isNew || !(use.writes || other.writes) || !reported.insert(use.variable).second) continue;
      const Symbol name = use.variable.decl->name;
      subject.report((other.writes ? other : use).span, Message::SharedVariable, name)
          .note((other.writes ? use : other).span, Note::OtherUse, name);
    }
  }
}

}  // namespace

void findSharedVariable(Subject& subject) {
  for (const ExprKind kind : {ExprKind::Parallel, ExprKind::Interlock}) {
    for (const Node* node : subject.nodes(kind)) {
      if (node->parent == nullptr || !isConcurrent(node->parent->expr)) compareProcesses(subject, node->expr);
    }
  }
  for (const Node* node : subject.nodes(ExprKind::ParallelOver)) {
    for (const Use& use : usesIn(node->expr[1])) {
      if (use.writes) subject.report(use.span, Message::SharedByAll, use.variable.decl->name);
    }
  }
}

}  // namespace rslc::lint
