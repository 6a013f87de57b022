#include "base/files.hpp"

#include <filesystem>

#include "base/limits.hpp"
#include "support/support.hpp"

namespace regate {
namespace {

TEST(Files, WritingMakesFoldersAndLeavesNoDraft) {
  const TempFolder folder;
  write_file(folder.file("a b/c'd/e.v"), "one");
  write_file(folder.file("a b/c'd/e.v"), "two");
  EXPECT_EQ(folder.read("a b/c'd/e.v"), "two");
  EXPECT_EQ(files_in(folder.file("a b/c'd")).size(), 1);
}

TEST(Files, WritingKeepsALinkAndThePermissions) {
  namespace fs = std::filesystem;
  const TempFolder folder;
  folder.write("real", "old");
  fs::permissions(folder.file("real"), fs::perms::owner_all);
  fs::create_symlink("real", folder.file("link"));
  write_file(folder.file("link"), "new");
  EXPECT_TRUE(fs::is_symlink(folder.file("link")));
  EXPECT_EQ(folder.read("real"), "new");
  EXPECT_EQ(fs::status(folder.file("real")).permissions(), fs::perms::owner_all);
}

TEST(Files, FailuresNameTheCause) {
  const TempFolder folder;
  folder.write("coffee.table", "");
  const auto message = [](const std::function<void()>& action) {
    return std::string(error_of(action).what());
  };
  EXPECT_TRUE(mentions(message([&] { read_file(folder.file("cofee.table")); }),
                       "Did you mean " + folder.file("coffee.table")));
  EXPECT_TRUE(mentions(message([&] { read_file(folder.path()); }), "is a directory"));
  EXPECT_TRUE(mentions(message([&] { write_file(folder.path(), ""); }), "not a folder"));
  EXPECT_TRUE(
      mentions(message([&] { write_file(folder.file("coffee.table/x"), ""); }), "cannot write it"));
}

TEST(Files, ASourceAboveTheLimitIsALimitError) {
  const TempFolder folder;
  folder.write("large", "");
  std::filesystem::resize_file(folder.file("large"), max_source_bytes + 1);
  EXPECT_EQ(error_of([&] { read_file(folder.file("large")); }).status(), Status::limit);
}

TEST(Files, OneFileIsKnownUnderAllItsNames) {
  const TempFolder folder;
  folder.write("a", "");
  folder.write("b", "");
  std::filesystem::create_hard_link(folder.file("a"), folder.file("hard"));
  EXPECT_TRUE(is_same_file(folder.file("a"), folder.file("hard")));
  EXPECT_TRUE(is_same_file(folder.file("a"), folder.file("not yet/../a")));
  EXPECT_FALSE(is_same_file(folder.file("a"), folder.file("b")));
}

TEST(Files, ATempFolderGoesWithItsValue) {
  std::string path;
  {
    const TempFolder folder;
    folder.write("deep/file", "");
    path = folder.path();
  }
  EXPECT_FALSE(file_exists(path));
}

}  // namespace
}  // namespace regate
