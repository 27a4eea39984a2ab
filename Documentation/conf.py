# SPDX-License-Identifier: GPL-2.0
# For "make html". A kernel tree builds the same pages with its own conf.py.

project = 'wmafe'
highlight_language = 'none'
nitpicky = True
html_show_copyright = False
html_theme_options = {'page_width': '1100px'}
