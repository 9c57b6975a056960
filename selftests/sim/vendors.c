// SPDX-License-Identifier: GPL-2.0
/* Samsung and LG, held against their documents' examples and replies from real displays. */
#include "bench.h"
#include "kselftest_harness.h"

TEST(samsung_answers_as_captured)
{
	bench_start("samsung-mdc", "0,1,3");
	ASK("AA 83 00 00 83", "AA FF 00 05 41 83 00 06 86 54");
	ASK("AA 84 00 00 84", "AA FF 00 03 41 84 00 C7");
	ASK("AA 36 00 00 36", "AA FF 00 03 41 36 01 7A");
	ASK("AA 11 01 01 01 14", "AA FF 01 03 41 11 01 56");
	TELL("set 1 temperature 54");
	ASK("AA 0D 01 00 0E", "AA FF 01 08 41 0D 00 00 02 00 36 00 8E");
	ASK("AA 71 00 01 7F F1", "AA FF 00 03 4E 71 01 C2");
	ASK("AA 11 00 01 00 12", "AA FF 00 03 41 11 00 54");
	TELL("option quirk stray-zero,pc-inputs");
	ASK("AA 00 03 00 03", "00 AA FF 03 09 41 00 01 14 00 22 01 00 00 84");
	SHOWS("get 3 input", "hdmi1");
}

TEST(samsung_broadcast_standby_and_start)
{
	bench_start("samsung-mdc", "0-1");
	TELL("option warmup 3000");
	ASK("AA 11 FE 01 00 10", "");
	SHOWS("get 0 power", "off");
	SHOWS("get 1 power", "off");
	ASK("AA 00 00 00 00", "AA FF 00 09 41 00 00 14 01 21 01 00 00 80");
	ASK("AA 12 00 00 12", "AA FF 00 03 4E 12 01 63");
	ASK("AA 11 01 01 01 14", "AA FF 01 03 41 11 01 56");
	ASK("AA 11 01 00 12", "");
	bench_run(1000);
	ASK("AA 13 01 00 14", "AA FF 01 03 41 13 00 57");
}

TEST(samsung_answers_two_writes_as_it_does_their_queries)
{
	bench_start("samsung-mdc", NULL);
	ASK("AA A3 00 02 01 00 A6", "AA FF 00 03 41 A3 1D 03");
	ASK("AA B6 00 0C 02 02 04 00 02 00 09 04 00 03 00 00 DC",
	    "AA FF 00 0F 41 B6 02 02 04 00 02 00 09 04 00 03 00 00 00 1F");
}

TEST(samsung_sub_commands_and_walls)
{
	bench_start("samsung-mdc", NULL);
	ASK("AA C8 00 02 81 01 4C", "AA FF 00 04 41 C8 81 01 8E");
	ASK("AA C8 00 01 81 4A", "AA FF 00 04 41 C8 81 01 8E");
	ASK("AA C8 00 02 81 09 54", "AA FF 00 03 4E C8 01 19");
	ASK("AA CA 00 02 81 09 56", "AA FF 00 04 4E CA 81 01 9D");
	ASK("AA 12 00 00 13", "AA FF 00 03 4E 12 00 62");

	ASK("AA 5C 00 01 01 5E", "AA FF 00 03 4E 5C 01 AD");
	ASK("AA 89 00 02 32 07 C4", "AA FF 00 03 4E 89 01 DA");
	ASK("AA 8B 00 05 01 01 AA 64 23 C3", "AA FF 00 07 41 8B 01 01 AA 64 23 05");
	SHOWS("get 0 89", "AA64");
	SHOWS("get 0 input", "hdmi2");
	ASK("AA 15 00 01 0B 21", "AA FF 00 03 4E 15 01 66");
}

TEST(lg_answers_as_captured)
{
	bench_start("lg-signage", "1,1000");
	TELL("set 1 temperature 32");
	ASK("ka 01 ff>", "a 01 OK01x");
	ASK("fv 01 ff>", "v 01 OK3735554835462d484ax");
	ASK("xb 01 ff>dn 01 FF>dx 01 ff>", "b 01 OK90xn 01 OK20xx 01 OK01x");
	ASK("sv 01 02 ff>sn 01 0c ff>", "v 01 OK0201xn 01 OK0c05x");
	ASK("ka 3e8 ff>ka 02 ff>", "a 3e8 OK01x");

	bench_start("lg-signage", "1000");
	ASK("jx 01 ff>", "x 3e8 OK31303030x");

	bench_start("lg-tv", NULL);
	ASK("ka 00 FF>", "a 00 OK01x");
	TELL("option quirk doubled");
	TELL("set 1 power off");
	ASK("ka 01 FF>xb 00 ff>", "a 01 OK00xa 01 OK00xb 00 NGffxb 00 NGffx");
}

TEST(lg_traps)
{
	bench_start("lg-signage", "10,16");
	ASK("ke 0a 00>kf 10 64>kf 10 65>", "e 0a OK00xf 10 OK64xf 10 NG65x");
	SHOWS("get 10 mute", "1");
	SHOWS("get 16 volume", "100");
	ASK("kf 00 05>", "");
	SHOWS("get 10 volume", "5");
	ASK("dd 0a 32>dz 0a ff>di 0a 07>", "d 0a OK32xz 0a OK010203xi 0a NG07x");
	ASK("dd 0a ff>", "d 0a OKffx");
	SHOWS("get 10 dd", "FF");
	ASK("jq 0a 03>mg 0a 10>", "q 0a OK03xg 0a NG10x");
	TELL("option quirk silent-unknown,pc-inputs");
	ASK("sn 0a c4 ff>xb 0a ff>", "b 0a OKa0x");
}

TEST(lg_timers_are_a_list)
{
	bench_start("lg-signage", NULL);
	ASK("fd 01 02 08 00>fd 01 05 09 1e>", "d 01 OK020800xd 01 OK05091ex");
	ASK("fd 01 f2 ff ff>fe 01 f1 ff ff>", "d 01 OK05091exe 01 OKffffffx");
	ASK("fd 01 e1 ff ff>fd 01 f1 ff ff>", "d 01 OKe1ffffxd 01 OK05091ex");
}

TEST(captures_are_replayed_in_turn_before_the_model)
{
	bench_start("lg-tv", NULL);
	TELL("replay    0.012 sent      6B 61 20 30 31 20 66 66 0D  |ka 01 ff.|");
	TELL("replay junk 41");
	TELL("replay received 42");
	TELL("replay power = on");
	TELL("replay sent 6B 61 20 30 31 20 66 66 0D");
	TELL("replay received 43");
	ASK("ka 01 ff>ka 01 ff>ka 01 ff>kf 01 ff>", "ABCCf 01 OK14x");
	SHOWS("count replayed", "2");
	TELL("replay");
	ASK("ka 01 ff>", "a 01 OK01x");

	bench_start("th-55lfv9", NULL);
	TELL("replay sent 41");
	TELL("replay received 42");
	ASK("A", "B");

	bench_start("none", NULL);
	TELL("replay sent 3F 3F");
	TELL("replay received 21");
	ASK("?!", "");
	ASK("??", "!");
}

TEST_HARNESS_MAIN
