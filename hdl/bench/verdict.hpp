// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Results, in the form that tests/run counts. */
#pragma once

#include <cstdio>
#include <string>

inline unsigned failed_tests;

/* The test passes if @fault is empty. */
inline void verdict(const std::string &name, const std::string &fault)
{
	printf("%s - %s\n", fault.empty() ? "ok" : "not ok", name.c_str());
	if (!fault.empty()) {
		printf("# %s\n", fault.c_str());
		failed_tests++;
	}
}

template <typename... Values> std::string text(const char *format, Values... values)
{
	char all[400];

	snprintf(all, sizeof(all), format, values...);
	return all;
}
