// SPDX-License-Identifier: GPL-2.0 OR MIT

#include "scene.hpp"

#include <cmath>
#include <fstream>
#include <stdexcept>

constexpr double LID = 0.6;

void Scene::load(const std::string &path)
{
	std::ifstream file(path, std::ios::binary);
	std::string magic;
	unsigned top = 0;

	file >> magic >> width >> height >> top;
	file.get();
	if (!file || magic != "P6" || top != 255)
		throw std::invalid_argument(path + " is not a binary PPM of 8 bits");

	page.resize(size_t(COLOURS) * width * height);
	for (float &linear : page) {
		double v = file.get() / 255.0;

		linear = v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
	}
	if (!file)
		throw std::invalid_argument(path + " is cut short");
}

double Scene::reflectance(unsigned colour, unsigned x, long row) const
{
	row -= strip_rows;
	if (row < 0)
		return 1;
	if (row >= height || x >= width)
		return LID;
	return page[COLOURS * (row * width + x) + colour];
}
