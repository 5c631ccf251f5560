#include "smt/theories.h"

#include <array>

namespace rslc::smt {
namespace {

using Function = Theory::Function;
using Axioms = Theory::Axioms;

// clang-format off

// ---- Numbers. SMT-LIB rounds down where RSL truncates. It leaves division by zero unspecified, as RSL does.

constexpr std::array numberFunctions = std::to_array<Function>({
  {"quotient", "(define-fun $quotient ((a Int) (b Int)) Int (ite (or (>= a 0) (= b 0)) (div a b) (- (div (- a) b))))"},
  {"remainder", "(define-fun $remainder ((a Int) (b Int)) Int (ite (or (>= a 0) (= b 0)) (mod a b) (- (mod (- a) b))))"},
  {"truncation", "(define-fun $truncation ((a Real)) Int (ite (>= a 0.0) (to_int a) (- (to_int (- a)))))"},
  {"magnitude", "(define-fun $magnitude ((a Real)) Real (ite (>= a 0.0) a (- a)))"},
  {"power", "(declare-fun $power (Int Int) Int)"},
  // The same function, under a name that is not unfolded again.
  {"lowpower", "(declare-fun $lowpower (Int Int) Int)"},
  {"realpower", "(declare-fun $realpower (Real Real) Real)"},
});

constexpr std::array numberAxioms = std::to_array<Axioms>({
  {"power", R"((forall ((a Int) (b Int)) (! (and (= ($power a b) ($lowpower a b))
      (=> (> b 1) (= ($power a b) (* a ($lowpower a (- b 1)))))) :pattern (($power a b)))))"},
  {"lowpower", R"((forall ((a Int) (b Int)) (! (and (=> (and (= b 0) (not (= a 0))) (= ($lowpower a b) 1))
      (=> (= b 1) (= ($lowpower a b) a))
      (=> (and (>= a 0) (> b 0)) (>= ($lowpower a b) a))
      (=> (and (> a 1) (>= b 0)) (> ($lowpower a b) b))
      (=> (and (not (= a 0)) (>= b 0)) (not (= ($lowpower a b) 0)))) :pattern (($lowpower a b)))))"},
  {"realpower", R"((forall ((a Real) (b Real)) (! (and (=> (> a 0.0) (> ($realpower a b) 0.0))
      (=> (and (= a 0.0) (> b 0.0)) (= ($realpower a b) 0.0))
      (=> (and (>= a 0.0) (= b 0.5)) (= (* ($realpower a b) ($realpower a b)) a))) :pattern (($realpower a b)))))"},
});

// ---- A set is an array into Bool.

constexpr std::array setFunctions = std::to_array<Function>({
  {"empty", "(declare-const $empty $S)"},
  {"union", "(declare-fun $union ($S $S) $S)"},
  {"inter", "(declare-fun $inter ($S $S) $S)"},
  {"minus", "(declare-fun $minus ($S $S) $S)"},
  {"range", "(declare-fun $range (Int Int) $S)"},
  {"finite", "(declare-fun $finite ($S) Bool)"},
  {"card", "(declare-fun $card ($S) Int)"},
  {"pick", "(declare-fun $pick ($S) $K)"},
  // A member of the first set that is not in the second, if there is one.
  {"stray", "(declare-fun $stray ($S $S) $K)"},
  // For a finite set: a value outside it, and for integers one above it and one below.
  {"fresh", "(declare-fun $fresh ($S) $K)"},
  {"below", "(declare-fun $below ($S) $K)"},
});

constexpr std::array setAxioms = std::to_array<Axioms>({
  {"empty", "(forall ((x $K)) (! (not (select $empty x)) :pattern ((select $empty x))))"},
  {"union", R"((forall ((a $S) (b $S) (x $K)) (! (= (select ($union a b) x) (or (select a x) (select b x)))
      :pattern ((select ($union a b) x)) :pattern (($union a b) (select a x)) :pattern (($union a b) (select b x)))))"},
  {"inter", R"((forall ((a $S) (b $S) (x $K)) (! (= (select ($inter a b) x) (and (select a x) (select b x)))
      :pattern ((select ($inter a b) x)) :pattern (($inter a b) (select a x)) :pattern (($inter a b) (select b x)))))"},
  {"minus", R"((forall ((a $S) (b $S) (x $K)) (! (= (select ($minus a b) x) (and (select a x) (not (select b x))))
      :pattern ((select ($minus a b) x)) :pattern (($minus a b) (select a x)))))"},
  {"range", R"((forall ((a Int) (b Int) (x Int)) (! (= (select ($range a b) x) (<= a x b)) :pattern ((select ($range a b) x)))))"},
  {"range", R"((forall ((a Int) (b Int)) (! (=> (<= a b) (and (select ($range a b) a) (select ($range a b) b))) :pattern (($range a b)))))"},
  // A solver knows this, but makes no term of it that another trigger could match.
  {"store rich", R"((forall ((a $S) (x $K) (p Bool) (y $K)) (! (= (select (store a x p) y) (ite (= x y) p (select a y)))
      :pattern ((store a x p) (select a y)))))"},
  {"pick", "(forall ((a $S)) (! (or (= a $empty) (select a ($pick a))) :pattern (($pick a))))"},

  {"finite empty", "($finite $empty)"},
  {"finite", "(forall ((a $S) (x $K) (p Bool)) (! (= ($finite (store a x p)) ($finite a)) :pattern (($finite (store a x p)))))"},
  {"finite union", "(forall ((a $S) (b $S)) (! (= ($finite ($union a b)) (and ($finite a) ($finite b))) :pattern (($finite ($union a b)))))"},
  {"finite inter", "(forall ((a $S) (b $S)) (! (=> (or ($finite a) ($finite b)) ($finite ($inter a b))) :pattern (($finite ($inter a b)))))"},
  {"finite minus", R"((forall ((a $S) (b $S)) (! (and (=> ($finite a) ($finite ($minus a b)))
      (=> (and ($finite b) ($finite ($minus a b))) ($finite a))) :pattern (($finite ($minus a b))))))"},
  {"finite range", "(forall ((a Int) (b Int)) (! ($finite ($range a b)) :pattern (($range a b))))"},
  {"finite few", "(forall ((a $S)) (! ($finite a) :pattern (($finite a))))"},
  {"finite rich", R"((forall ((a $S) (b $S)) (! (=> (and ($finite b) (not ($finite a)))
      (and (select a ($stray a b)) (not (select b ($stray a b))))) :pattern (($finite a) ($finite b)))))"},
  {"finite rich many", "(forall ((a $S)) (! (=> ($finite a) (not (select a ($fresh a)))) :pattern (($finite a))))"},
  {"finite rich integers", R"((forall ((a $S)) (! (=> ($finite a) (and (< ($below a) 0 ($fresh a)) (not (select a ($below a)))
      (forall ((x Int)) (! (=> (select a x) (< ($below a) x ($fresh a))) :pattern ((select a x)))))) :pattern (($finite a)))))"},

  {"card", R"((forall ((a $S)) (! (=> ($finite a) (and (>= ($card a) 0) (= (= ($card a) 0) (= a $empty)))) :pattern (($card a)))))"},
  {"card", R"((forall ((a $S) (x $K) (p Bool)) (! (=> ($finite a)
      (= ($card (store a x p)) (+ ($card a) (ite p 1 0) (ite (select a x) (- 1) 0)))) :pattern (($card (store a x p))))))"},
  {"card union", R"((forall ((a $S) (b $S)) (! (=> (and ($finite a) ($finite b))
      (= (+ ($card ($union a b)) ($card ($inter a b))) (+ ($card a) ($card b)))) :pattern (($card ($union a b))))))"},
  {"card inter", R"((forall ((a $S) (b $S)) (! (and (=> ($finite a) (<= ($card ($inter a b)) ($card a)))
      (=> ($finite b) (<= ($card ($inter a b)) ($card b)))) :pattern (($card ($inter a b))))))"},
  {"card minus", R"((forall ((a $S) (b $S)) (! (=> ($finite a) (= (+ ($card ($minus a b)) ($card ($inter a b))) ($card a)))
      :pattern (($card ($minus a b))))))"},
  {"card range", "(forall ((a Int) (b Int)) (! (= ($card ($range a b)) (ite (<= a b) (+ (- b a) 1) 0)) :pattern (($range a b))))"},
  {"card rich", R"((forall ((a $S) (b $S)) (! (=> ($finite b) (or (and (select a ($stray a b)) (not (select b ($stray a b))))
      (= a b) (and ($finite a) (< ($card a) ($card b))))) :pattern (($card a) ($card b)))))"},
  {"card rich", R"((forall ((a $S) (x $K) (y $K)) (! (=> (and ($finite a) (select a x) (select a y) (not (= x y))) (> ($card a) 1))
      :pattern (($card a) (select a x) (select a y)))))"},
});

// ---- A list is of a sort of its own. Its elements count from 1. The length of an endless one is some positive number.

constexpr std::array listFunctions = std::to_array<Function>({
  {"endless", "(declare-fun $endless ($S) Bool)"},
  {"len", "(declare-fun $len ($S) Int)"},
  {"at", "(declare-fun $at ($S Int) $K)"},
  {"has", "(define-fun $has ((l $S) (i Int)) Bool (and (<= 1 i) (or ($endless l) (<= i ($len l)))))"},
  {"empty", "(declare-const $empty $S)"},
  {"cons", "(declare-fun $cons ($K $S) $S)"},
  {"tl", "(declare-fun $tl ($S) $S)"},
  {"join", "(declare-fun $join ($S $S) $S)"},
  {"range", "(declare-fun $range (Int Int) $S)"},
  {"repeat", "(declare-fun $repeat ($K) $S)"},
  {"elems", "(declare-fun $elems ($S) $keys.S)"},
  // Where an element is, and where two lists differ.
  {"index", "(declare-fun $index ($S $K) Int)"},
  {"differ", "(declare-fun $differ ($S $S) Int)"},
  // Equality, under a name that brings in the comparison of elements.
  {"same", "(declare-fun $same ($S $S) Bool)"},
});

constexpr std::array listAxioms = std::to_array<Axioms>({
  {"len", "(forall ((l $S)) (! (and (>= ($len l) 0) (= (= ($len l) 0) (= l $empty))) :pattern (($len l))))"},
  {"empty", "(and (= ($len $empty) 0) (not ($endless $empty)))"},
  {"cons", R"((forall ((x $K) (l $S)) (! (and (= ($at ($cons x l) 1) x) (= ($tl ($cons x l)) l) (= ($endless ($cons x l)) ($endless l))
      (> ($len ($cons x l)) 0) (or ($endless l) (= ($len ($cons x l)) (+ ($len l) 1)))) :pattern (($cons x l)))))"},
  {"tl", R"((forall ((l $S)) (! (=> (> ($len l) 0) (= l ($cons ($at l 1) ($tl l)))) :pattern (($tl l)))))"},
  {"cons", R"((forall ((x $K) (l $S) (i Int)) (! (=> ($has l (- i 1)) (= ($at ($cons x l) i) ($at l (- i 1)))) :pattern (($at ($cons x l) i)))))"},
  {"cons", R"((forall ((x $K) (l $S) (i Int)) (! (=> ($has l i) (= ($at ($cons x l) (+ i 1)) ($at l i))) :pattern (($cons x l) ($at l i)))))"},
  {"join", R"((forall ((a $S) (b $S)) (! (and (=> (= a $empty) (= ($join a b) b)) (=> (= b $empty) (= ($join a b) a))
      (= ($endless ($join a b)) (or ($endless a) ($endless b)))
      (or ($endless a) ($endless b) (= ($len ($join a b)) (+ ($len a) ($len b))))) :pattern (($join a b)))))"},
  {"join", R"((forall ((a $S) (b $S) (i Int)) (! (ite ($has a i) (= ($at ($join a b) i) ($at a i))
      (=> ($has b (- i ($len a))) (= ($at ($join a b) i) ($at b (- i ($len a)))))) :pattern (($at ($join a b) i)))))"},
  {"join cons", R"((forall ((x $K) (a $S) (b $S)) (! (= ($join ($cons x a) b) ($cons x ($join a b))) :pattern (($join ($cons x a) b)))))"},
  {"join rich", "(forall ((a $S) (b $S) (c $S)) (! (= ($join ($join a b) c) ($join a ($join b c))) :pattern (($join ($join a b) c))))"},
  {"join rich", "(forall ((a $S) (b $S) (i Int)) (! (=> ($has a i) (= ($at ($join a b) i) ($at a i))) :pattern (($join a b) ($at a i))))"},
  {"join rich", R"((forall ((a $S) (b $S) (i Int)) (! (=> (and (not ($endless a)) ($has b i)) (= ($at ($join a b) (+ i ($len a))) ($at b i)))
      :pattern (($join a b) ($at b i)))))"},
  {"range", R"((forall ((a Int) (b Int)) (! (and (not ($endless ($range a b))) (= ($len ($range a b)) (ite (<= a b) (+ (- b a) 1) 0)))
      :pattern (($range a b)))))"},
  {"range", R"((forall ((a Int) (b Int) (i Int)) (! (=> ($has ($range a b) i) (= ($at ($range a b) i) (+ a i (- 1)))) :pattern (($at ($range a b) i)))))"},
  {"repeat", "(forall ((x $K)) (! ($endless ($repeat x)) :pattern (($repeat x))))"},
  {"repeat", "(forall ((x $K) (i Int)) (! (=> (<= 1 i) (= ($at ($repeat x) i) x)) :pattern (($at ($repeat x) i))))"},
  {"same", R"((forall ((a $S) (b $S)) (! (and (= ($same a b) (= a b))
      (=> (and (= ($endless a) ($endless b)) (or ($endless a) (= ($len a) ($len b))) (not (= a b)))
          (and ($has a ($differ a b)) (not (= ($at a ($differ a b)) ($at b ($differ a b))))))) :pattern (($same a b)))))"},

  {"elems", R"((forall ((l $S) (x $K)) (! (=> (select ($elems l) x) (and ($has l ($index l x)) (= ($at l ($index l x)) x)))
      :pattern ((select ($elems l) x)))))"},
  {"elems", "(forall ((l $S) (i Int)) (! (=> ($has l i) (select ($elems l) ($at l i))) :pattern (($elems l) ($at l i))))"},
  {"elems", "(forall ((l $S)) (! (=> (> ($len l) 0) (select ($elems l) ($at l 1))) :pattern (($elems l))))"},
  {"elems cons", "(forall ((x $K) (l $S)) (! (= ($elems ($cons x l)) (store ($elems l) x true)) :pattern (($cons x l))))"},
  {"elems join", R"((forall ((a $S) (b $S)) (! (or ($endless a) (= ($elems ($join a b)) ($keys.union ($elems a) ($elems b))))
      :pattern (($elems ($join a b))))))"},
  {"elems range", "(forall ((a Int) (b Int)) (! (= ($elems ($range a b)) ($keys.range a b)) :pattern (($elems ($range a b)))))"},
  {"elems keys.finite", "(forall ((l $S)) (! (or ($endless l) ($keys.finite ($elems l))) :pattern (($elems l))))"},
  {"elems keys.card", "(forall ((l $S)) (! (or ($endless l) (<= ($keys.card ($elems l)) ($len l))) :pattern (($keys.card ($elems l)))))"},
});

// ---- A map is an array into an option, so that equality is right at any depth.

constexpr std::array mapFunctions = std::to_array<Function>({
  {"empty", "(declare-const $empty $S)"},
  {"dom", "(declare-fun $dom ($S) $keys.S)"},
  {"rng", "(declare-fun $rng ($S) $results.S)"},
  // A key that has this result.
  {"key", "(declare-fun $key ($S $V) $K)"},
  {"override", "(declare-fun $override ($S $S) $S)"},
  {"without", "(declare-fun $without ($S $keys.S) $S)"},
  {"within", "(declare-fun $within ($S $keys.S) $S)"},
});

constexpr std::array mapAxioms = std::to_array<Axioms>({
  {"empty", "(forall ((k $K)) (! (= (select $empty k) $none) :pattern ((select $empty k))))"},
  {"dom", R"((forall ((m $S) (k $K)) (! (= (select ($dom m) k) ((_ is $some) (select m k)))
      :pattern ((select ($dom m) k)) :pattern (($dom m) (select m k)))))"},
  {"override", R"((forall ((a $S) (b $S) (k $K)) (! (= (select ($override a b) k) (ite ((_ is $some) (select b k)) (select b k) (select a k)))
      :pattern ((select ($override a b) k)) :pattern (($override a b) (select a k)) :pattern (($override a b) (select b k)))))"},
  {"without", R"((forall ((m $S) (s $keys.S) (k $K)) (! (= (select ($without m s) k) (ite (select s k) $none (select m k)))
      :pattern ((select ($without m s) k)) :pattern (($without m s) (select m k)))))"},
  {"within", R"((forall ((m $S) (s $keys.S) (k $K)) (! (= (select ($within m s) k) (ite (select s k) (select m k) $none))
      :pattern ((select ($within m s) k)) :pattern (($within m s) (select m k)))))"},
  {"store rich", R"((forall ((m $S) (j $K) (o $O) (k $K)) (! (= (select (store m j o) k) (ite (= j k) o (select m k)))
      :pattern ((store m j o) (select m k)))))"},
  {"dom empty", "(= ($dom $empty) $keys.empty)"},
  {"dom", R"((forall ((m $S) (k $K) (o $O)) (! (= ($dom (store m k o)) (store ($dom m) k ((_ is $some) o))) :pattern (($dom (store m k o))))))"},
  {"dom override", "(forall ((a $S) (b $S)) (! (= ($dom ($override a b)) ($keys.union ($dom a) ($dom b))) :pattern (($dom ($override a b)))))"},
  {"dom without", "(forall ((m $S) (s $keys.S)) (! (= ($dom ($without m s)) ($keys.minus ($dom m) s)) :pattern (($dom ($without m s)))))"},
  {"dom within", "(forall ((m $S) (s $keys.S)) (! (= ($dom ($within m s)) ($keys.inter ($dom m) s)) :pattern (($dom ($within m s)))))"},
  {"rng", R"((forall ((m $S) (v $V)) (! (=> (select ($rng m) v) (= (select m ($key m v)) ($some v))) :pattern ((select ($rng m) v)))))"},
  {"rng", R"((forall ((m $S) (k $K)) (! (=> ((_ is $some) (select m k)) (select ($rng m) ($the (select m k)))) :pattern (($rng m) (select m k)))))"},
  {"rng results.finite", "(forall ((m $S)) (! (=> ($keys.finite ($dom m)) ($results.finite ($rng m))) :pattern (($results.finite ($rng m)))))"},
  {"rng results.card", R"((forall ((m $S)) (! (=> ($keys.finite ($dom m)) (<= ($results.card ($rng m)) ($keys.card ($dom m))))
      :pattern (($results.card ($rng m))))))"},
});

// clang-format on

}  // namespace

const Theory& theoryOf(core::TypeKind kind) {
  static constexpr Theory numbers{numberFunctions, numberAxioms};
  static constexpr Theory sets{setFunctions, setAxioms};
  static constexpr Theory lists{listFunctions, listAxioms};
  static constexpr Theory maps{mapFunctions, mapAxioms};
  return kind == core::TypeKind::Set    ? sets
         : kind == core::TypeKind::List ? lists
         : kind == core::TypeKind::Map  ? maps
                                        : numbers;
}

}  // namespace rslc::smt
