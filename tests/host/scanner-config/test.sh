# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# wmafe.conf: what people type, their mistakes, where it is looked for, and a fuzzer.

SAMPLE=$ROOT/tests/sane/sample.conf
FUZZ_RUNS=${WMAFE_FUZZ_RUNS:-6000}
. "$ROOT/tests/sane/lib.sh"
build print-config fuzz-config || exit

PRINT=$PROGRAMS/print-config
READING='[flatbed] uri=ip:127.0.0.1:30431 line-length=784 skip=40 lamp=scanner::lamp'
READING="$READING row-gap=4 lines=400 dpi=300"

# In any order, since that of the options' table may change.
reading() {
	"$PRINT" 2>&1 | tr ' ' '\n' | sort | xargs -d '\n'
}

cp "$SAMPLE" wmafe.conf
expected=$(echo "$READING" | tr ' ' '\n' | sort | xargs -d '\n')
check_equal "the sample is read" "$expected" "$(reading)"

while IFS='|' read -r name script; do
	sed "$script" "$SAMPLE" >wmafe.conf
	check_equal "it reads the same with $name" "$expected" "$(reading)"
done <<'END'
CRLF|s/$/\r/
a byte-order mark|1s/.*/\xef\xbb\xbf[flatbed]/;2d
capital keys|s/^[a-z-]* =/\U&/
spaces and tabs everywhere|s/ = /\t =  /;s/^/  /;s/$/ \t/;s/flatbed/ & /
no spaces|s/ = /=/
colons|s/ = /: /
no equals signs|s/ = / /
options pasted from a command line|s/^\([a-z-]*\) = /--\1 /
underscores and spaces in keys|s/line-length/line_length/;s/row-gap/Row Gap/
comments after values|/^[[a-z]/s/$/ # it's "so"/;s/^#/;/
quoted values|s/= \(.*\)/= "\1"/
a word processor's quotes and spaces|s/ = \(.*\)/\xc2\xa0= \xe2\x80\x9c\1\xe2\x80\x9d/
END
tr '\n' '\r' <"$SAMPLE" >wmafe.conf
check_equal "it reads the same with an old Mac's line ends" "$expected" "$(reading)"
sed 's/$/\r/' "$SAMPLE" | iconv -t UTF-16 >wmafe.conf
check_equal "it reads the same in UTF-16" "$expected" "$(reading)"

# shellcheck disable=SC2016
printf '[a]\nmirror\n[b c]\nstop-program = "/my tools/stop" a#1 $HOME " #" # why' >wmafe.conf
# shellcheck disable=SC2016
check_equal "a flag needs no value, and a command's quotes group its words" \
	'[a] mirror=[b c] stop-program=</my tools/stop><a#1><$HOME>< #>' "$("$PRINT")"

while IFS='~' read -r name script pattern; do
	sed "$script" "$SAMPLE" >wmafe.conf
	check_status "$name is named, with its line" 1 "^$SCRATCH/wmafe.conf:$pattern" "$PRINT"
done <<'END'
a misspelt key~s/length =/lenght =/~6: unknown key 'line-lenght'. The nearest is 'line-length'
a strange key~$a colour-of-lid = red~13: unknown key .*sane-wmafe
a unit after a number~s/300/300 dpi/~9: dpi takes a whole number from .*'300 dpi'
a decimal comma~s/= 4$/= 2,5/~7: row-gap takes .*such as 2.5, not '2,5'
a key given twice~$a DPI = 600~13: dpi is already set on line 9. Remove one
a missing value~s/= 400/=/~12: lines has no value. Give one
a key before any name~2d~3: uri belongs to no scanner. Put a name above it
a missing bracket~s/]//~2: .*not a scanner's name in brackets. Write it
an empty name~s/flatbed//~2: a scanner's name has 1 to 64
a name given twice~$a [FlatBed]~13: .FlatBed. is already on line 2. Rename
an unknown motion~$a motion = belt~13: motion is flatbed, feeder, programs or none, not 'belt'
a depth that no image has~$a depth = 12~13: depth is 8 or 16
a program for a flatbed~$a motion = flatbed\nstop-program = x~13: .*no program is run. Remove
an open quote~$a stop-program = "x~13: stop-program has a quote that is not closed
a shell's syntax~$a stop-program = echo 0 > pin~13: stop-program has '>'. No shell
a zero byte~5s/$/\x00/~5: .*zero byte. Save it as plain text
a mistake in a CRLF file~s/$/\r/;s/skip/skipp/~11: unknown key 'skipp'
END

mkdir first second
echo '[first]' >first/wmafe.conf
echo '[second]' >second/wmafe.conf
check_equal "the first folder that has the file wins" '[second]' \
	"$(SANE_CONFIG_DIR=none:second:first "$PRINT")"
check_status "a missing file is named, with the folders" 1 'no wmafe.conf in none:other' \
	env SANE_CONFIG_DIR=none:other "$PRINT"
echo '[here]' >wmafe.conf
check_equal "a last colon adds SANE's usual folders" '[here]' "$(SANE_CONFIG_DIR=none: "$PRINT")"
echo 'home-program = true' >>wmafe.conf
check_status "a file that merely lies in the current folder may run no program" 1 \
	'wmafe.conf:2: .*may not set home-program' env -u SANE_CONFIG_DIR "$PRINT"

mkdir corpus
cp "$SAMPLE" wmafe.conf corpus/
iconv -t UTF-16 "$SAMPLE" >corpus/wide
printf '[a]\r\nmotion: feeder ; c\n--depth 16\n[b]\nstop_program="a b" '\''c'\''\n' >corpus/mixed
check "the fuzzer finds nothing in $FUZZ_RUNS runs" "$PROGRAMS/fuzz-config" -seed=1 \
	-runs="$FUZZ_RUNS" -verbosity=0 -artifact_prefix="$PROGRAMS/" corpus
