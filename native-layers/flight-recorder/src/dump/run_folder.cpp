#include "dump/run_folder.h"

#include <map>
#include <mutex>

#include "platform/file.h"
#include "platform/post_mortem.h"
#include "platform/process.h"
#include "strata/support/format.h"
#include "strata/support/immortal.h"
#include "strata/support/text.h"
#include "strata/support/warning.h"

namespace strata::recorder {
namespace {

struct RunFolders {
  std::mutex mutex;
  std::map<std::string, std::string> byRoot;
};

std::error_code makeRunFolder(const std::string& root, std::string& folder) {
  if (const std::error_code error = platform::makeDirectories(root)) return error;
  const std::string stem =
      formatText("{}/{}-{}-{}", root, platform::programName(), platform::timeStamp(), platform::processId());
  for (int attempt = 1;; ++attempt) {
    const std::string path = attempt > 1 ? formatText("{}-{}", stem, attempt) : stem;
    const std::error_code error = platform::makeNewDirectory(path);
    if (!error) folder = path;
    if (error != std::errc::file_exists) return error;
  }
}

std::error_code writeWhole(const std::string& path, std::string_view bytes, Durability durability) {
  const std::string draft = path + ".part";
  platform::OutputFile file;
  std::error_code error = file.openToAppend(draft, true);
  if (!error) error = file.write(bytes);
  file.close();
  if (!error && durability == Durability::kStored) platform::syncToStorage(draft);
  if (!error) error = platform::renameFile(draft, path);
  if (error) platform::removeFile(draft);
  return error;
}

}  // namespace

std::string saveInRunFolder(const std::string& root, const std::string& name, std::string_view bytes,
                            Durability durability) {
  static Immortal<RunFolders> folders;
  const std::lock_guard lock(folders->mutex);
  std::string& folder = folders->byRoot[root];
  std::error_code error;
  if (folder.empty() || !platform::isDirectory(folder)) error = makeRunFolder(root, folder);
  std::string path = folder + "/" + name;
  if (!error && !platform::exists(path)) error = writeWhole(path, bytes, durability);
  if (error) {
    warnOnce(formatText("cannot write under {}: {}. Dumps go to stderr. Set output_path to a writable folder.",
                        quote(root), error.message()));
    return {};
  }
  if (durability == Durability::kStored) platform::syncToStorage(folder);
  return path;
}

}  // namespace strata::recorder
