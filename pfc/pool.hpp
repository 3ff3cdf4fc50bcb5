/// Records that refer to each other by 32-bit ids, and lists that are threaded through them.
/// Pointers would make the network twice as large.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "prolog/term/region.hpp"

namespace culprit::pfc {

template <typename Record>
struct Id {
  std::uint32_t place = 0;  ///< 0 is none.

  explicit operator bool() const { return place != 0; }
  friend bool operator==(Id, Id) = default;
};

/// An id that may outlive its record. It fits a small integer of Prolog.
template <typename Record>
struct Handle {
  std::uint64_t bits = 0;
};

/// Records never move, so a reference to one is good until it is freed.
template <typename Record>
class Pool {
 public:
  explicit Pool(prolog::MemoryBudget& budget) : region_(budget), slots_(region_.begin<Slot>()) {}
  ~Pool() { std::destroy_n(slots_ + 1, used_); }

  Id<Record> make(Record record) {
    if (free_.empty()) {
      region_.ensure(slots_ + used_, 2 * sizeof(Slot));
      std::construct_at(slots_ + ++used_, Slot{std::move(record), 0});
      return {used_};
    }
    const Id<Record> id = free_.back();
    free_.pop_back();
    (*this)[id] = std::move(record);
    return id;
  }
  void free(Id<Record> id) {
    constexpr std::uint32_t most_lives = 1U << 28;
    slots_[id.place] = {Record{}, (slots_[id.place].life + 1) % most_lives};
    free_.push_back(id);
  }
  Record& operator[](Id<Record> id) const { return slots_[id.place].record; }

  [[nodiscard]] Handle<Record> handle(Id<Record> id) const {
    return {std::uint64_t{slots_[id.place].life} << 32 | id.place};
  }
  /// None if the record has been freed.
  [[nodiscard]] Id<Record> find(Handle<Record> known) const {
    const Id<Record> id{static_cast<std::uint32_t>(known.bits)};
    return id && id.place <= used_ && handle(id).bits == known.bits ? id : Id<Record>{};
  }
  [[nodiscard]] std::size_t live_bytes() const { return (used_ - free_.size()) * sizeof(Slot); }

 private:
  struct Slot {
    Record record;
    std::uint32_t life;
  };

  prolog::Region region_;
  Slot* slots_;  // The first is not used.
  std::vector<Id<Record>> free_;
  std::uint32_t used_ = 0;
};

template <typename Record>
struct Hook {
  Id<Record> next;
  Id<Record> previous;
};

/// A ring through one hook of its members, oldest first.
template <typename Record, Hook<Record> Record::*Member>
class List {
 public:
  [[nodiscard]] bool empty() const { return !first_; }
  [[nodiscard]] Id<Record> front() const { return first_; }

  void push_back(const Pool<Record>& pool, Id<Record> id) {
    first_ = first_ ? first_ : id;
    const Id<Record> last = first_ == id ? id : (pool[first_].*Member).previous;
    pool[id].*Member = {first_, last};
    (pool[last].*Member).next = id;
    (pool[first_].*Member).previous = id;
  }
  void erase(const Pool<Record>& pool, Id<Record> id) {
    const auto [next, previous] = pool[id].*Member;
    (pool[previous].*Member).next = next;
    (pool[next].*Member).previous = previous;
    if (first_ == id) {
      first_ = next == id ? Id<Record>{} : next;
    }
  }

  struct Cursor {
    const Pool<Record>* pool;
    Id<Record> first;
    Id<Record> current;

    Id<Record> operator*() const { return current; }
    void operator++() {
      const Id<Record> next = ((*pool)[current].*Member).next;
      current = next == first ? Id<Record>{} : next;
    }
    bool operator==(std::default_sentinel_t /*end*/) const { return !current; }
    [[nodiscard]] Cursor begin() const { return *this; }
    [[nodiscard]] std::default_sentinel_t end() const { return {}; }
  };
  /// For a loop that does not change the list.
  [[nodiscard]] Cursor in(const Pool<Record>& pool) const { return {&pool, first_, first_}; }

 private:
  Id<Record> first_;
};

}  // namespace culprit::pfc
