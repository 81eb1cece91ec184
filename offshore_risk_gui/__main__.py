import sys

from offshore_risk_gui.cli import main

if __name__ == "__main__":
    sys.exit(main())
