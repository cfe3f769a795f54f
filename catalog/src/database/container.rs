//! PostgreSQL from a Docker image.

use std::time::{Duration, Instant};

use testcontainers::core::IntoContainerPort;
use testcontainers::runners::SyncRunner;
use testcontainers::{Container, GenericImage, ImageExt, TestcontainersError};

use super::session::outside_runtime;
use super::temporary::random;
use super::{Address, DatabaseError, Session};

const PORT: u16 = 5432;
const START_TIMEOUT: Duration = Duration::from_secs(120);
const RETRY_PAUSE: Duration = Duration::from_millis(200);

pub(super) struct Server {
    url: String,
    running: Option<Container<GenericImage>>,
}

impl Server {
    pub(super) fn start(image: &str) -> Result<Self, DatabaseError> {
        outside_runtime(|| Self::run(image)).map_err(|error| DatabaseError::Start {
            what: format!("the image {image}"),
            reason: error.to_string(),
        })
    }

    fn run(image: &str) -> Result<Self, TestcontainersError> {
        let (name, tag) = name_and_tag(image);
        // The password is random because Docker publishes the port on every interface.
        let password = format!("{:016x}{:016x}", random(), random());
        let container = GenericImage::new(name, tag)
            .with_exposed_port(PORT.tcp())
            .with_env_var("POSTGRES_PASSWORD", &password)
            .start()?;
        let (host, port) = (container.get_host()?, container.get_host_port_ipv4(PORT)?);
        let url = format!("postgres://postgres:{password}@{host}:{port}/postgres?sslmode=disable");
        Ok(Self { url, running: Some(container) })
    }

    /// Retries until the server answers. The image listens on TCP only after its init scripts have
    /// run, so an answer means that it is ready.
    pub(super) fn connect(&self, timeout: Duration) -> Result<Session, DatabaseError> {
        let started = Instant::now();
        loop {
            match Session::open(Address::parse(&self.url)?, Some(timeout)) {
                Err(DatabaseError::Connect { .. } | DatabaseError::Timeout { .. })
                    if started.elapsed() < START_TIMEOUT =>
                {
                    std::thread::sleep(RETRY_PAUSE);
                }
                outcome => return outcome,
            }
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let container = self.running.take();
        outside_runtime(|| drop(container));
    }
}

/// A colon before the last slash belongs to a registry's port.
fn name_and_tag(image: &str) -> (&str, &str) {
    image.rsplit_once(':').filter(|(_, tag)| !tag.contains('/')).unwrap_or((image, "latest"))
}

#[cfg(test)]
mod tests {
    use super::name_and_tag;

    #[test]
    fn an_image_splits_at_its_tag() {
        assert_eq!(name_and_tag("postgis/postgis:17-3.5"), ("postgis/postgis", "17-3.5"));
        assert_eq!(name_and_tag("example.test:5000/pg"), ("example.test:5000/pg", "latest"));
    }
}
