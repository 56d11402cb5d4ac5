#pragma once

#include "objects/object.h"
#include "strata/support/handle_map.h"

namespace strata::passes {

/// One `T` for each object that is given one: `device.state<ObjectNotes<T>>()`.
/// A note belongs to the object's record and is reused with it, so destroying the object takes no work here.
template <typename T>
class ObjectNotes {
 public:
  ObjectNotes() = default;
  ObjectNotes(const ObjectNotes&) = delete;
  ObjectNotes& operator=(const ObjectNotes&) = delete;
  ~ObjectNotes() {
    for (Note* note : notes_.values()) delete note;
  }

  /// For an object that the program has not been handed yet.
  void put(const objects::Object* object, T value) {
    if (object == nullptr || object->ambiguous) return;
    Note* note = notes_.find(keyOf(object));
    if (note == nullptr) {
      note = new Note;
      notes_.insert(keyOf(object), note);
    }
    *note = {object->generation, std::move(value)};
  }

  const T* find(const objects::Object* object) const {
    const Note* note = object != nullptr && !object->ambiguous ? notes_.find(keyOf(object)) : nullptr;
    return note != nullptr && note->generation == object->generation ? &note->value : nullptr;
  }

 private:
  struct Note {
    uint32_t generation = 0;
    T value;
  };

  static uint64_t keyOf(const objects::Object* object) { return reinterpret_cast<uintptr_t>(object); }

  HandleMap<Note> notes_;
};

}  // namespace strata::passes
