//! Files that are no text. gzip is unpacked, and the others are named, with a way to get text from them.

use std::io::Read;

const GZIP: &[u8] = b"\x1F\x8B\x08";

/// A format's first bytes, what it is, and how to convert it.
const FORMATS: [(&[u8], &str, &str); 15] = [
    (b"PAR1\x15", "a Parquet file", "convert it, as with pandas.read_parquet(FILE).to_csv(OUT)"),
    (b"ARROW1\0", "an Arrow or Feather file", "convert it, as with pandas.read_feather(FILE).to_csv(OUT)"),
    (b"\x89MCAP", "an MCAP file", "export its poses as text, as with `evo_traj mcap FILE TOPIC --save_as_tum`"),
    (b"#ROSBAG V", "a ROS bag", "export its poses as text, as with `rostopic echo -b FILE -p TOPIC`"),
    (
        b"SQLite format 3\0",
        "an SQLite database, such as a ROS 2 bag or a GeoPackage",
        "export it as text, as with `evo_traj bag2 FOLDER TOPIC --save_as_tum` or `ogr2ogr -f GeoJSON OUT FILE`",
    ),
    (b"ULog\x01\x12\x35", "a ULog file", "convert it to CSV with `ulog2csv FILE`"),
    (b"\x89HDF\r\n", "an HDF5 file", "convert it, as with pandas.read_hdf(FILE).to_csv(OUT)"),
    (b"\x93NUMPY", "a NumPy array", "convert it, as with numpy.savetxt(OUT, numpy.load(FILE))"),
    (b"MATLAB 5.0 MAT-file", "a MATLAB file", "export it as CSV, as with writetable"),
    (b"\0\0\x27\x0A\0\0", "a shapefile", "convert it, as with `ogr2ogr -f GeoJSON OUT FILE`"),
    (b"PK\x03\x04", "a ZIP archive, or a workbook in one", "unpack it, or export the sheet as CSV"),
    (b"\x28\xB5\x2F\xFD", "packed by Zstandard", "unpack it with `zstd -d FILE`"),
    (b"\xFD7zXZ\0", "packed by xz", "unpack it with `xz -d FILE`"),
    (b"BZh91AY&SY", "packed by bzip2", "unpack it with `bzip2 -d FILE`"),
    (GZIP, "packed by gzip", "unpack it with `gzip -d FILE`"),
];

/// Fails if a file that starts so is of a known format that is no text.
pub(super) fn refuse_known(start: &[u8]) -> Result<(), String> {
    match FORMATS.iter().find(|(mark, ..)| start.starts_with(mark)) {
        Some((_, what, remedy)) => Err(format!("this is not a text file, but {what}: {remedy}")),
        None => Ok(()),
    }
}

/// Whether a file that starts so is to be [`unpacked`].
pub(super) fn is_packed(start: &[u8]) -> bool {
    cfg!(feature = "tracks") && start.starts_with(GZIP)
}

#[cfg(feature = "tracks")]
pub(super) fn unpacked(packed: impl Read + 'static) -> Box<dyn Read> {
    Box::new(flate2::read::MultiGzDecoder::new(packed))
}

/// Nothing counts as packed without the feature.
#[cfg(not(feature = "tracks"))]
pub(super) fn unpacked(packed: impl Read + 'static) -> Box<dyn Read> {
    Box::new(packed)
}
