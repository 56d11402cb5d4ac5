#pragma once

#include <atomic>
#include <memory>

namespace strata::objects {

/// What a layer keeps about one object: at most one value of each type. Their memory stays with the object's record.
class Notes {
 public:
  Notes() = default;
  Notes(const Notes&) = delete;
  Notes& operator=(const Notes&) = delete;
  ~Notes();

  /// Null unless `edit` has been called since the object was made. It takes no lock and writes nothing.
  template <typename T>
  T* find() const {
    Note* note = findNote(&kType<T>);
    return note != nullptr && note->inUse.load(std::memory_order_acquire) ? &static_cast<Of<T>*>(note)->value : nullptr;
  }

  /// Made on first use. Several threads may ask at once, but must then guard the value themselves.
  template <typename T>
  T& edit() {
    Note* note = findNote(&kType<T>);
    if (note == nullptr) [[unlikely]] {
      note = add(std::make_unique<Of<T>>());
    }
    if (!note->inUse.load(std::memory_order_relaxed)) note->inUse.store(true, std::memory_order_release);
    return static_cast<Of<T>*>(note)->value;
  }

  /// When the object is destroyed: each value is made anew, or gets its `clear()` called if it has one.
  void reset() {
    for (Note* note = first_.load(std::memory_order_acquire); note != nullptr; note = note->next) {
      if (!note->inUse.load(std::memory_order_relaxed)) continue;
      note->inUse.store(false, std::memory_order_relaxed);
      note->reset();
    }
  }

 private:
  struct Note {
    explicit Note(const void* of) : type(of) {}
    virtual ~Note() = default;
    virtual void reset() = 0;

    const void* const type;
    Note* next = nullptr;
    std::atomic<bool> inUse = false;
  };

  /// Only its address counts.
  template <typename T>
  static inline char kType = 0;

  template <typename T>
  struct Of final : Note {
    Of() : Note(&kType<T>) {}

    void reset() override {
      if constexpr (requires { value.clear(); }) {
        value.clear();
      } else {
        std::destroy_at(&value);
        std::construct_at(&value);
      }
    }

    T value{};
  };

  Note* findNote(const void* type) const {
    Note* note = first_.load(std::memory_order_acquire);
    while (note != nullptr && note->type != type) note = note->next;
    return note;
  }

  /// Gives the note of that type that another thread has added meanwhile, if there is one.
  Note* add(std::unique_ptr<Note> note);

  std::atomic<Note*> first_ = nullptr;
};

}  // namespace strata::objects
