/// Takes away what has lost its support, at a cost that follows what is touched.
///
/// Each derived fact remembers one well-founded support, its source. Losing any other support
/// changes nothing. When a source goes, the facts that rest on it through sources are doubted.
/// Those that can then be founded on undoubted facts are kept, and the rest, which support only
/// each other, are removed.
#pragma once

#include "pfc/fact_base.hpp"

namespace culprit::pfc {

class TruthMaintenance {
 public:
  enum class Mode : std::uint8_t { None, Local, Cycles };

  /// Neither of these may change the network.
  class Listener {
   public:
    virtual ~Listener() = default;
    /// An absence has lost the fact that refuted it, or a cut the match that it let through.
    virtual void note_freed(Id<Trigger> trigger) = 0;
    /// No trigger uses the fact any longer, and it is about to be erased.
    virtual void note_leaving(Id<Fact> fact) = 0;
  };

  TruthMaintenance(Network& network, FactBase& facts, Listener& listener)
      : network_(network), facts_(facts), listener_(listener) {}

  Id<Trigger> add_trigger(Trigger trigger);
  void add_support(Id<Trigger> trigger, Id<Fact> fact);

  // After each of these, every fact has the support that the mode asks for.
  void remove(Id<Trigger> trigger);
  void remove_children(Id<Trigger> trigger);
  /// Whatever supports it.
  void remove(Id<Fact> fact);
  void remove_user_support(Id<Fact> fact);

  void find_supports_using(Id<Fact> fact, std::vector<Id<Support>>& supports);

  Mode mode = Mode::Cycles;

 private:
  void drop(Id<Trigger> root);
  void stop_waiting(Id<Trigger> id);
  void drop(Id<Support> id);
  void drop(Id<Fact> id);
  void settle();

  // The check for cycles: foundation.cpp.
  /// The rank that a support would give, or nothing if it uses a doubted fact.
  [[nodiscard]] std::optional<std::uint32_t> rank_through(Id<Support> support) const;
  bool find_source(Fact& fact, std::uint32_t highest_rank);
  /// Of these facts without a source, and those that rest on them, the ones with no foundation.
  std::vector<Id<Fact>> find_unfounded(std::vector<Id<Fact>> sourceless);

  Network& network_;
  FactBase& facts_;
  Listener& listener_;
  std::vector<Handle<Fact>> shaken_;  ///< They have lost a support that may have mattered.
  std::vector<Id<Trigger>> walk_;
};

}  // namespace culprit::pfc
