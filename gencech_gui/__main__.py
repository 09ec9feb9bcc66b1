import sys

from gencech_gui.main import main

sys.exit(main())
