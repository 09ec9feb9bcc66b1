"""Reading and writing files, one module for each format."""

from gencech._formats import features
from gencech._formats.columns import choose_layout
from gencech._formats.csv_out import write_bill, write_csv
from gencech._formats.disk import Stamp, format_suffix, naming, read_bytes, replacing, stamp_of
from gencech._formats.disk import writing_text
from gencech._formats.draft import Draft
from gencech._formats.encodings import checked_encoding
from gencech._formats.field_file import field_in_system
from gencech._formats.files import drafted, load_scene, open_source, read_file, save_scene
from gencech._formats.files import text_source
from gencech._formats.geojson_out import Results, write_geojson
from gencech._formats.loading import Additions, Loaded, brought_in, load_file
from gencech._formats.place_file import load_places
from gencech._formats.readers import SUFFIXES
from gencech._formats.scene_json import ANALYSIS, write_scene
from gencech._formats.source import Reading, Row, Table
from gencech._formats.wall_file import Layers, WallSource, open_walls
from gencech._formats.wall_import import WallPreview, preview_of, with_wall_source
from gencech._formats.wall_notes import unit_doubt
from gencech._formats.bars_out import bars_as_csv, bars_as_json
from gencech._formats.landmark_file import load_landmark
from gencech._formats.path_out import PATH_SUFFIXES, save_path
from gencech._formats.backdrop import load_backdrop
from gencech._formats.atoms import checked_frame, checked_radii
from gencech._formats.files import read_frames
