#include "solved_part.hpp"

namespace shieldsynth {

SolvedPart solve_part_symbolically(const Specification& /*part*/, bool /*others_assume*/,
                                   const Context& context) {
  context.refuse("this part needs the symbolic engine, which is not connected");
}

}  // namespace shieldsynth
