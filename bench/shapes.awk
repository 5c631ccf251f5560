# Writes a correct specification of one shape and size into a folder. Its entry is TOP.rsl.

# Ten lines of definitions, numbered i. They use those numbered j, unless that is negative.
function definitions(file, i, j) {
  print "  type" > file
  print "    Item" i " == none" i " | item" i "(weight" i " : Nat, label" i " : Text)," > file
  print "    Store" i " = Text -m-> Item" i "-set" > file
  print "  value" > file
  print "    total" i " : Text-set >< Store" i " -~-> Nat" > file
  print "    total" i "(keys, store) is" > file
  print "      if keys = {} then " (j < 0 ? "0" : "total" j "({}, [])") > file
  print "      else let k = hd keys in card { x | x : Item" i " :- x isin store(k) /\\ x ~= none" i " } + total" i \
        "(keys \\ {k}, store) end end" > file
  print "    pre keys <<= dom store" > file
  print "  axiom all s : Store" i " :- total" i "({}, s) >= 0" > file
}

function start(name, text) {
  close(out)
  out = folder "/" name ".rsl"
  print text > out
}

# One class of `size` lines.
function flat(    i) {
  start("TOP", "scheme TOP = class")
  for (i = 0; i < size / 10; i++) definitions(out, i, i - 1)
  print "end" > out
}

# Objects of 100 lines, each of which uses the one before it.
function modules(    m, i) {
  for (m = 0; m < size / 100; m++) {
    start("M" m, (m ? "M" (m - 1) "\n" : "") "object M" m " : class")
    for (i = 0; i < 10; i++) definitions(out, i, i - 1)
    print "  value link : Nat = " (m ? "M" (m - 1) ".link + 1" : "0") "\nend" > out
  }
  start("TOP", "M" (m - 1) "\nscheme TOP = class end")
}

# Schemes of 100 lines, each of which extends the one before it and uses the very first.
function extensions(    m, i) {
  for (m = 0; m < size / 100; m++) {
    start("M" m, m ? "M" (m - 1) "\nscheme M" m " = extend M" (m - 1) " with class" : "scheme M0 = class")
    for (i = m * 10; i < m * 10 + 10; i++) definitions(out, i, i % 10 ? i - 1 : (m ? 0 : -1))
    print "end" > out
  }
  start("TOP", "M" (m - 1) "\nscheme TOP = M" (m - 1))
}

# One sum in which every name and operator has several meanings.
function overloads(    i) {
  start("TOP", "scheme TOP = class type A, B")
  print "value v : Int, v : Real, v : A, v : B, + : A >< A -> A, + : B >< B -> B, result : A = v" > out
  for (i = 1; i < size; i++) print "  + v" > out
  print "end" > out
}

# One map of `size` pairs.
function literal(    i) {
  start("TOP", "scheme TOP = class value data : Int -m-> Int-set >< Text-list = [")
  for (i = 0; i < size; i++) print (i ? ", " : "  ") i " +> ({" i "}, <.\"a\".>)" > out
  print "] end" > out
}

# One function that assigns to each of `size` variables.
function statements(    i) {
  start("TOP", "scheme TOP = class")
  for (i = 0; i < size; i++) print "variable v" i " : Int" > out
  print "value reset : Unit -> write any Unit reset() is" > out
  for (i = 0; i < size; i++) print "  v" i " := 0 ;" > out
  print "  skip end" > out
}

# Schemes that each hold two objects of the one before: 2 ** size objects, if all were expanded.
function instances(    i) {
  start("S0", "scheme S0 = class type T value x : T end")
  for (i = 1; i < size; i++) {
    start("S" i, "S" (i - 1) "\nscheme S" i " = class object A : S" (i - 1) ", B : S" (i - 1) " end")
  }
  start("TOP", "S" (size - 1) "\nscheme TOP = S" (size - 1))
}

# A test case of `size` conditionals in sequence, over variables that have no initial values.
function branches(    i) {
  start("TOP", "scheme TOP = class variable level : Int, drops : Nat test_case")
  for (i = 1; i <= size; i++) {
    print "  if level > " i " then level := level - " i " ; drops := drops + 1 else level := level + drops end ;" > out
  }
  print "  level end" > out
}

BEGIN {
  if (shape == "flat") flat()
  else if (shape == "modules") modules()
  else if (shape == "extensions") extensions()
  else if (shape == "overloads") overloads()
  else if (shape == "literal") literal()
  else if (shape == "statements") statements()
  else if (shape == "instances") instances()
  else if (shape == "branches") branches()
  else exit 2
}
