# Prints the source files in batches, one to a line. Each file goes into the first batch of its folder that has
# room, and has none of the names that the file keeps to itself.
function place(    folder, batch, name, clashes) {
  folder = file
  sub(/[^\/]*$/, "", folder)
  for (batch = 1; batch <= batches; ++batch) {
    clashes = folders[batch] != folder || sizes[batch] == 12
    for (name in names) clashes = clashes || ((batch, name) in taken && taken[batch, name] != names[name])
    if (!clashes) break
  }
  if (batch > batches) folders[++batches] = folder
  files[batch] = files[batch] " " file
  ++sizes[batch]
  for (name in names) taken[batch, name] = names[name]
  split("", names)
}

FNR == 1 { if (file) place(); file = FILENAME }
/^namespace \{/ { private = 1 }
/^\}  \/\/ namespace$/ { private = 0 }
/^using [A-Za-z]+ = / || (private && /^[A-Za-z]/ && !/^(namespace|using|template|public|private)/) {
  name = $0
  sub(/ *([({=;]| : | final).*/, "", name)
  sub(/.*[ *&]/, "", name)
  names[name] = /^using/ ? $0 : file  # an alias may be repeated
}

END {
  place()
  for (batch = 1; batch <= batches; ++batch) print files[batch]
}
