// The operators on lists. A list is a tree or a Suffix of one.
#pragma once

#include <string_view>

#include "eval/values/value.h"

namespace rslc::eval {

/// From UTF-8.
Value makeText(std::string_view text);
Value makeListRange(const Value& first, const Value& last);

/// The list without its first `count` elements, which it must have.
Value dropElements(Value list, size_t count);
Value concatenate(Value left, Value right);
/// `<.element.> ^ list`, or `list ^ <.element.>` if `atEnd`.
void extend(Value& list, Value element, bool atEnd);
bool isInList(const Value& element, const Value& list);

}  // namespace rslc::eval
