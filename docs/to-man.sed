# Prepares a page of this folder for lowdown's man output.

# The title, "# name: summary", becomes the NAME section.
1s/^# ([^:]*): (.*)/# NAME\n\n\1 - \2/
s/^## (.*)/# \U\1/
s/^### /## /
s/\[([^]]*)\]\([a-z-]*\.md[^)]*\)/\1/g

# Tables are too wide for a terminal, so their rows become definitions. The heading rows go.
/^\|---/d
/^\| (Option|Command|Setting|Type|Key|Form|What|Status|File in the state folder) \|/d
s/^\| ([^|]*) \| ([^|]*) \| ([^|]*) \|$/\1 (\2)\n: \3\n/
s/^\| ([^|]*) \| ([^|]*) \|$/\1\n: \2\n/
