// A map that lists one key twice.
#include <algorithm>
#include <unordered_map>

#include "lint/likeness.h"
#include "lint/rules.h"

namespace rslc::lint {

void findRepeatedKey(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::Map)) {
    const Expr& map = node->expr;
    std::unordered_multimap<size_t, const Expr*> keys;
    for (size_t i = 0; i < map.operands.size(); i += 2) {
      const Expr& key = map[i];
      if (!areAlike(key, key)) continue;
      const size_t hash = hashOfText(key);
      const auto [first, last] = keys.equal_range(hash);
      const auto earlier =
          std::find_if(first, last, [&](const auto& entry) { return areAlike(*entry.second, key); });
      if (earlier == last) {
        keys.emplace(hash, &key);
        continue;
      }
      subject.report(key.span, Message::RepeatedKey, subject.quote(key.span))
          .note(earlier->second->span, Note::FirstDefinition, subject.quote(key.span));
    }
  }
}

}  // namespace rslc::lint
