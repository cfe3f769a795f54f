//! The lock that keeps two runs from writing one package's output at once.

use std::fs::{self, File, TryLockError};
use std::io;

use crate::diagnostic::Failure;
use crate::package::Package;
use crate::report::Reporter;

/// Keeps other runs away from a package's output until it is dropped or the process dies.
pub(crate) struct Lock {
    _file: File,
}

impl Lock {
    pub fn take(package: &Package, reporter: &Reporter) -> Result<Self, Failure> {
        let hold = |file: File| {
            match file.try_lock() {
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    reporter.status(
                        "Blocking",
                        &format!("waiting for another build of {}", package.name),
                    );
                    file.lock()?;
                }
                Err(TryLockError::Error(error)) => return Err(error),
            }
            Ok(Self { _file: file })
        };
        // Locking the package's folder leaves no file behind and holds across target directories.
        // Windows and NFS do not allow it.
        let path = package.cache().join("lock");
        let by_file = |_: io::Error| {
            fs::create_dir_all(package.cache()).and_then(|()| File::create(&path)).and_then(hold)
        };
        File::open(&package.root)
            .and_then(hold)
            .or_else(by_file)
            .map_err(|error| Failure::io("lock", &path, &error))
    }
}
