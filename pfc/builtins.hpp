/// The built-ins under `library/*.pl`. To them, a fact or a trigger is the integer of its handle.
#pragma once

#include "pfc/chainer.hpp"

namespace culprit::pfc {

/// Those that change the network.
void define_chaining_builtins(Chainer& chainer, Engine& engine);
/// Those that only read it.
void define_inspection_builtins(Chainer& chainer, Engine& engine);

/// None if the record is gone.
template <typename Record>
Id<Record> find_in(const Pool<Record>& pool, Term handle) {
  return handle.is_small() ? pool.find({handle.index()}) : Id<Record>{};
}

/// `Module:File:Line`
inline Term origin_term(const Origin& origin, Engine& engine) {
  return engine.heap().compound(":"_atom, {origin.module->name(), origin.place(engine.heap())});
}

}  // namespace culprit::pfc
