// No board is at hand: its bitstream is turned back into Verilog, and talked to under Icarus.
#include <fmt/format.h>

#include "base/text.hpp"
#include "support/fake_tool.hpp"

namespace regate {
namespace {

// A 12 MHz clock and a terminal at 115200 baud, in units of 1/6 ns. It sends all its bytes without
// a pause, prints what comes back, and ends with the LEDs once the line has fallen silent.
constexpr std::string_view serial_bench = R"(module bench;
  localparam BIT = 52083, COUNT = {count};
  reg clk = 0, rx = 1;
  wire tx;
  wire [{led_top}:0] led;
  reg [8 * COUNT - 1:0] text = 'h{text};
  reg [9:0] frame;
  reg [7:0] heard;
  integer at, place, got, quiet = 0;
  {instance}
  always #250 clk = ~clk;
  always @(negedge tx) if ($time > BIT) begin
    #(BIT / 2);
    for (got = 0; got < 8; got = got + 1) #BIT heard[got] = tx;
    #BIT $write("%c", tx ? heard : "!");
    quiet = 0;
  end
  initial begin
    #(2 * BIT);
    for (at = COUNT - 1; at >= 0; at = at - 1) begin
      frame = {{1'b1, text[8 * at +: 8], 1'b0}};
      for (place = 0; place < 10; place = place + 1) begin rx = frame[place]; #BIT; end
    end
    for (quiet = 0; quiet < 25; quiet = quiet + 1) #BIT;
    $write("%b", led);
    $finish(0);
  end
endmodule
)";

std::string serial_dialogue(const TempFolder& folder, std::vector<std::string> files,
                            const std::string& instance, std::size_t leds, std::string_view text) {
  folder.write("bench.v", fmt::format(serial_bench, fmt::arg("count", text.size()),
                                      fmt::arg("led_top", leds - 1), fmt::arg("text", to_hex(text)),
                                      fmt::arg("instance", instance)));
  files.insert(files.begin(), {"iverilog", "-DNO_ICE40_DEFAULT_ASSIGNMENTS", "-s", "bench", "-o",
                               "bench.out", "bench.v"});
  const Outcome built = run_program(files, {.folder = folder.path()});
  EXPECT_EQ(built.status, 0) << built.err;
  return run_program({"vvp", "-n", "bench.out"}, {.folder = folder.path()}).out;
}

struct BoardCase {
  std::string board;
  std::string package;
  std::vector<std::string> source;
  std::string sent;
  std::string replies;
  std::string leds;  // Their pins' levels at the end, the last LED first.
};

void expect_bitstream_answers(const BoardCase& each) {
  const TempFolder folder;
  std::vector<std::string> arguments = {
      "board", "--board", each.board, "--name", "m", "-o", folder.file("it's here")};
  arguments.insert(arguments.end(), each.source.begin(), each.source.end());
  const Outcome made = run_regate(arguments);
  ASSERT_EQ(made.status, 0) << made.err;

  const Launch there{.folder = folder.path()};
  ASSERT_EQ(run_program({"iceunpack", "it's here/m.bin", "chip.asc"}, there).status, 0);
  const Outcome chip = run_program(
      {"icebox_vlog", "-s", "-d", each.package, "-p", "it's here/m.pcf", "chip.asc"}, there);
  ASSERT_EQ(chip.status, 0) << chip.err;
  folder.write("chip.v", chip.out);
  // Yosys has the model of the block RAM.
  ASSERT_EQ(
      run_program({"yosys", "-q", "-p", "write_file cells.v +/ice40/cells_sim.v"}, there).status,
      0);

  std::string instance = "chip board(.clk(clk), .rx(rx), .tx(tx)";
  for (std::size_t led = 0; led < each.leds.size(); ++led)
    instance += fmt::format(", .\\led[{0}] (led[{0}])", led);
  EXPECT_EQ(
      serial_dialogue(folder, {"chip.v", "cells.v"}, instance + ");", each.leds.size(), each.sent),
      each.replies + each.leds);
}

TEST(Board, TheIcesticksBitstreamAnswers) {
  expect_bitstream_answers({"icestick",
                            "tq144",
                            {"-e", "a*b*c*d*", "--alphabet", "abcd"},
                            "ba\rax\nabd\r\n",
                            "reject\r\nreject\r\naccept\r\n",
                            "10000"});
}

TEST(Board, TheIcebreakersBitstreamAnswers) {
  expect_bitstream_answers({"icebreaker",
                            "sg48",
                            {"-e", "r.*c", "-e", ".*c", "--arch", "nfa"},
                            "rx\nroc\r",
                            "reject\r\naccept 0,1\r\n",
                            "01"});
}

TEST(Board, TheHx8kBreakoutsBitstreamAnswers) {
  expect_bitstream_answers({"hx8k-breakout",
                            "ct256",
                            {"examples/lift.md"},
                            "DOWN\nUP UP\r\n",
                            "0\r\n1 2\r\n",
                            "00000010"});
}

// These are simulated from their Verilog, which is much quicker than from a bitstream.
TEST(Board, EachKindOfAlphabetAndReplyWorks) {
  const TempFolder folder;
  folder.write("two.kiss2", ".i 2\n.o 2\n0- a a 01\n1- a b 10\n-- b a 11\n");
  folder.write("named.rules", "digits:/\\d+/\nword:/x/\n");
  const std::vector<std::tuple<std::vector<std::string>, std::string, std::string>> cases = {
      {{"examples/coffee_mealy.table"}, "5,10 10\n\n5 7 5\n", "0 c 0\r\n\r\n0 ? ?\r\n"},
      {{folder.file("two.kiss2")}, "00 10 11\n1\n", "01 10 11\r\n?\r\n"},
      {{folder.file("named.rules")},
       "\r\n1x\r\nx\r\n",
       "reject\r\naccept digits,word\r\naccept word\r\n"},
      {{"-e", "α+b", "--alphabet", "αβb"}, "ααb\nβb\n\xce\n", "accept\r\nreject\r\nreject\r\n"}};
  for (auto [arguments, sent, replies] : cases) {
    arguments.insert(arguments.begin(),
                     {"board", "--board", "icestick", "--name", "m", "-o", folder.path()});
    const Outcome made = run_regate(arguments);
    ASSERT_EQ(made.status, 0) << made.err;
    const std::string heard =
        serial_dialogue(folder, {"m.v", "m_top.v"},
                        "m_top board(.clk(clk), .rx(rx), .tx(tx), .led(led));", 5, sent);
    EXPECT_EQ(heard.substr(0, heard.size() - 5), replies);
    const Outcome lint = run_program({"verilator", "--lint-only", "-Wall", "m_top.v", "m.v"},
                                     {.folder = folder.path()});
    EXPECT_EQ(lint.err, "");
  }
}

TEST(Board, ItsMakefileGivesTheSameBitstreamAndFlashGetsIt) {
  const TempFolder folder;
  const Launch launch = with_fake_tool(
      folder, "openFPGALoader",
      fmt::format("echo \"$@\" >{0}/arguments; cp \"$3\" {0}/flashed", folder.path()));
  const Outcome made = run_regate(
      {"board", "-e", "ab", "--board", "icestick", "-o", folder.path(), "--flash", "--json"},
      launch);
  ASSERT_EQ(made.status, 0) << made.err;
  EXPECT_TRUE(mentions(made.out, "\"cells_available\": 1280"));
  EXPECT_EQ(folder.read("arguments"), "-b ice40_generic matcher.bin\n");
  ASSERT_EQ(run_program({"make", "clean", "matcher.bin"}, {.folder = folder.path()}).status, 0);
  EXPECT_TRUE(folder.read("matcher.bin") == folder.read("flashed"));
}

TEST(Board, AMisfitAndATimingMissSayByHowMuch) {
  const TempFolder folder;
  const std::string icestick = read_file(project_path("boards/icestick.json"));
  const auto attempt = [&](const std::string& board) {
    folder.write("board.json", board);
    return run_regate({"board", "-e", "ab", "--board", "board.json", "-o", "out"},
                      {.folder = folder.path()});
  };
  const Outcome late = attempt(replace_all(icestick, "\"clock_mhz\": 12", "\"clock_mhz\": 500"));
  EXPECT_EQ(late.status, 1);
  EXPECT_TRUE(mentions(late.err, "misses timing by "));
  EXPECT_FALSE(file_exists(folder.file("out/matcher.bin")));

  const Outcome large = run_regate({"board", "-e", "(ab){700}", "--arch", "nfa", "--board",
                                    "icestick", "-o", folder.file("large")});
  EXPECT_EQ(large.status, 1);
  EXPECT_TRUE(mentions(large.err, " more than the hx1k's 1,280"));

  const Outcome no_pin = attempt(replace_all(icestick, "\"21\"", "\"Z99\""));
  EXPECT_EQ(no_pin.status, 2);
  EXPECT_TRUE(mentions(no_pin.err, "board.json: error: a pin"));
}

}  // namespace
}  // namespace regate
