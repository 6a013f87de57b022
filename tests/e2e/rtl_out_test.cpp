// rtl_out/ holds what the examples compile to today.
#include "support/examples.hpp"
#include "support/support.hpp"

namespace regate {
namespace {

TEST(RtlOut, IsNotStale) {
  const TempFolder fresh;
  const Outcome update = run_program({project_path("scripts/update-rtl"), fresh.path()},
                                     {.environment = {"REGATE=" + regate_path()}});
  ASSERT_EQ(update.status, 0) << update.err;
  EXPECT_EQ(files_in(project_path("rtl_out")).size(), listed_examples().size());
  for (const ListedExample& example : listed_examples()) {
    const std::string file = example.name + ".v";
    EXPECT_TRUE(fresh.read(file) == read_file(project_path("rtl_out/" + file)))
        << file << " is stale: run scripts/update-rtl";
  }
}

}  // namespace
}  // namespace regate
