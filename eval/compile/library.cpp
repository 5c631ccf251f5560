#include "eval/compile/library.h"

namespace rslc::eval {

Code& Library::newCode(std::string name) { return code_.emplace_back(Code{.name = std::move(name)}); }

Code& Library::deferred(std::string name, size_t parameters, std::function<void(Code&)> compile) {
  Code& code = newCode(std::move(name));
  code.registers = static_cast<uint32_t>(parameters) + 1;
  code.stub = {Op::Compile};
  code.stub.point(&code);
  code.entries = {&code.stub, &code.stub};
  code.compile = [&code, compile = std::move(compile)] {
    // A limit that struck in the middle of this would leave half a function for later runs.
    const Limits none{.megabytes = SIZE_MAX};
    const Budget budget(none);
    compile(code);
  };
  return code;
}

}  // namespace rslc::eval
