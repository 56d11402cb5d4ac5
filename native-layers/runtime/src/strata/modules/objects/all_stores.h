#pragma once

#include <mutex>
#include <vector>

#include "strata/support/immortal.h"

namespace strata::objects {

class Store;

/// Where a message looks for a handle that its own store lacks. A store cannot go while the mutex is held.
struct AllStores {
  std::mutex mutex;
  std::vector<const Store*> stores;
};

extern constinit Immortal<AllStores> allStores;

}  // namespace strata::objects
