#include "strata/modules/objects/notes.h"

#include <utility>

namespace strata::objects {

Notes::~Notes() {
  for (Note* note = first_.load(); note != nullptr;) delete std::exchange(note, note->next);
}

Notes::Note* Notes::add(std::unique_ptr<Note> note) {
  note->next = first_.load();
  do {
    if (Note* rival = findNote(note->type)) return rival;
  } while (!first_.compare_exchange_weak(note->next, note.get()));
  return note.release();
}

}  // namespace strata::objects
