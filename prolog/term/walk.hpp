/// What every walk over terms needs: a stack in place of C++ recursion, and a way out of cycles.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "prolog/term/term.hpp"

namespace culprit::prolog {

/// A stack that allocates nothing while it is shallow.
template <typename T>
class WalkStack {
 public:
  WalkStack() {}  // NOLINT(modernize-use-equals-default): the array must never be zeroed.

  [[nodiscard]] bool empty() const { return size_ == 0; }
  void push(const T& item) {
    if (size_ < shallow_.size()) {
      shallow_[size_] = item;
    } else {
      deep_.push_back(item);
    }
    ++size_;
  }
  T& top() { return size_ <= shallow_.size() ? shallow_[size_ - 1] : deep_.back(); }
  T pop() {
    const T item = top();
    if (size_-- > shallow_.size()) {
      deep_.pop_back();
    }
    return item;
  }

 private:
  std::array<T, 32> shallow_;
  std::vector<T> deep_;
  std::size_t size_ = 0;
};

/// Ends walks over cyclic terms, at no cost to short walks.
///
/// After a long start it remembers some of the compounds that it is shown. Each one remembered
/// is new, and there are only so many, so the walk ends.
class CycleGuard {
 public:
  /// True only if these compounds were shown before, and so may be passed over.
  bool repeats(Term first, Term second = Term::none()) {
    return ++steps_ > quiet_steps && look_up(first, second);
  }

 private:
  static constexpr std::size_t quiet_steps = std::size_t{1} << 16;
  struct Seen;
  struct Deleter {
    void operator()(Seen* seen) const;
  };
  bool look_up(Term first, Term second);

  std::size_t steps_ = 0;
  std::size_t misses_ = 0;
  std::unique_ptr<Seen, Deleter> seen_;
};

/// Shows `visit` the dereferenced subterms, depth first and from the left, until it says true.
/// A subterm that is shared may be shown only once.
template <typename Visit>
bool any_subterm(Term root, const Visit& visit) {
  struct Rest {
    const Term* next;
    const Term* end;
  };
  WalkStack<Rest> stack;
  CycleGuard guard;
  Rest rest{&root, &root + 1};
  while (true) {
    const Term term = (rest.next++)->deref();
    if (visit(term)) {
      return true;
    }
    if (term.is_compound() && !guard.repeats(term)) {
      if (rest.next != rest.end) {
        stack.push(rest);
      }
      const std::span<Term> args = term.args();
      rest = {args.data(), args.data() + args.size()};
    } else if (rest.next == rest.end) {
      if (stack.empty()) {
        return false;
      }
      rest = stack.pop();
    }
  }
}

/// `first_difference` for terms of any size and shape.
template <typename Differ>
[[gnu::noinline]] int first_deep_difference(Term left_root, Term right_root, const Differ& differ) {
  struct Rest {
    const Term* left;
    const Term* right;
    std::size_t count;
  };
  WalkStack<Rest> stack;
  CycleGuard guard;
  Rest rest{&left_root, &right_root, 1};
  while (true) {
    const Term left = (rest.left++)->deref();
    const Term right = (rest.right++)->deref();
    --rest.count;
    if (left != right) {
      if (!have_same_functor(left, right)) {
        if (const int answer = differ(left, right); answer != 0) {
          return answer;
        }
      } else if (!guard.repeats(left, right)) {
        if (rest.count != 0) {
          stack.push(rest);
        }
        const std::span<Term> args = left.args();
        rest = {args.data(), right.args().data(), args.size()};
      }
    }
    if (rest.count == 0) {
      if (stack.empty()) {
        return 0;
      }
      rest = stack.pop();
    }
  }
}

/// `first_difference` for compounds with the same functor, by recursion while `budget` lasts.
template <typename Differ>
int first_shallow_difference(Term left, Term right, const Differ& differ, int& budget) {
  while (--budget > 0) {
    const std::size_t headers = left.is_cons() ? 0 : 1;
    const Term* ours = left.cell() + headers;
    const Term* theirs = right.cell() + headers;
    const Term* const last = left.cell() + (headers == 0 ? 1 : left.cell()->header_functor().arity);
    for (;; ++ours, ++theirs) {
      left = ours->deref();
      right = theirs->deref();
      if (left != right) {
        const bool descends = have_same_functor(left, right);
        if (descends && ours == last) {
          break;
        }
        const int answer =
            descends ? first_shallow_difference(left, right, differ, budget) : differ(left, right);
        if (answer != 0) {
          return answer;
        }
      }
      if (ours == last) {
        return 0;
      }
    }
  }
  return first_deep_difference(left, right, differ);
}

/// Walks two terms in step. It descends into compounds with the same functor, and shows `differ`
/// every other pair of unequal cells. The first answer other than 0 ends the walk.
template <typename Differ>
[[gnu::always_inline]] inline int first_difference(Term left, Term right, const Differ& differ) {
  left = left.deref();
  right = right.deref();
  if (left == right) {
    return 0;
  }
  int budget = 200;
  return have_same_functor(left, right) ? first_shallow_difference(left, right, differ, budget)
                                        : differ(left, right);
}

}  // namespace culprit::prolog
