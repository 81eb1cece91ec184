"""Sets up on first use, then runs `offshore-risk`: python installer/start.py [ARGUMENTS]"""

import sys

if __name__ == "__main__":
    # Checked before the import, which an old Python could not even parse.
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Offshore Risk needs Python 3.11 or newer. This is Python " + sys.version.split()[0] + ".")

    from bootstrap import start

    sys.exit(start(sys.argv[1:]))
