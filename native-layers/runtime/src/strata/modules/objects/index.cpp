#include "strata/modules/objects/index.h"

namespace strata::objects {

Index::Buckets::Buckets(unsigned bits) : shift(64 - bits), heads(std::make_unique<std::atomic<Object*>[]>(count())) {}

Index::Index() { grow(); }

std::vector<Object*> Index::all() const {
  std::vector<Object*> objects;
  objects.reserve(size_);
  for (size_t bucket = 0; objects.size() < size_; ++bucket) {
    for (Object* object = buckets_->heads[bucket]; object != nullptr; object = object->next) objects.push_back(object);
  }
  return objects;
}

void Index::grow() {
  constexpr unsigned kFirstBits = 4;
  auto larger = std::make_unique<Buckets>(buckets_ != nullptr ? 64 - buckets_->shift + 1 : kFirstBits);
  for (Object* object : all()) larger->link(*object);
  larger->outgrown = std::move(buckets_);
  buckets_ = std::move(larger);
  limit_ = buckets_->count() / 2;
  current_.store(buckets_.get(), std::memory_order_release);
}

}  // namespace strata::objects
