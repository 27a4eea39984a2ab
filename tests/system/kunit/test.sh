# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Runs each module of tests/kunit/, and turns its KTAP into the suites' format.
. /wmafe/tests/lib/guest.sh

# A result for each case, and for each row of a parameterised one. KTAP indents
# by four for each level, and a parent's result comes after its children's.
convert() {
	awk '
	{ match($0, /^ */); level = int(RLENGTH / 4); line = substr($0, RLENGTH + 1) }
	line ~ /^# Subtest: / { parent[level] = substr(line, 12); next }
	line ~ /^(not )?ok [0-9]+/ {
		bad = line ~ /^not/
		sub(/^(not )?ok [0-9]+ (- )?/, "", line)
		name = ""
		for (i = 0; i < level; i++)
			name = name parent[i] ": "
		# A parent counts only for a failure that no child has shown.
		if (bad ? !failed[level + 1] : !seen[level + 1])
			print (bad ? "not ok - " : "ok - ") name line
		seen[level] = 1
		failed[level] += bad
		seen[level + 1] = failed[level + 1] = 0
		next
	}
	line !~ /^(KTAP|1\.\.|# (module|Totals):|#.* pass:[0-9]|$)/ { print "# " line }' "$@"
}

suites() {
	find /sys/kernel/debug/kunit -name results
}

sed -n 's|.*tests/kunit/\(.*\)\.k*o$|\1|p' /etc/modules.order | while read -r module; do
	suites >/tmp/before
	modprobe "$module" || not_ok "$module loads"
	suites | sort - /tmp/before | uniq -u >/tmp/new
	[ -s /tmp/new ] || not_ok "$module has tests"
	while read -r results; do
		convert "$results"
	done </tmp/new
done
