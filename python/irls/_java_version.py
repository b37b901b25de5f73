"""The Java that the jar needs, and that each Spark starts on."""

OLDEST = 17

# The Hadoop of Spark before 4.2 calls Subject.getSubject, which throws from Java 23 on.
NEWEST_BEFORE_SPARK_4_2 = 22


def require_java(version: str) -> int:
    """Takes a version as Java gives it, such as 1.8.0_392 or 21.0.2, and returns the major one."""
    major = int(version.removeprefix("1.").partition(".")[0])
    if major < OLDEST:
        raise RuntimeError(
            f"Java {OLDEST} or later is needed, and this is Java {major}; set JAVA_HOME"
        )
    return major


def conflict(java: int, spark: tuple[int, int]) -> str | None:
    """Returns what to tell the user if this Spark does not start on this Java."""
    if java <= NEWEST_BEFORE_SPARK_4_2 or spark >= (4, 2):
        return None
    return (
        f"Spark {spark[0]}.{spark[1]} does not start on Java {java}, so a job that needs it is"
        " refused; set JAVA_HOME to Java 17 or 21, or install PySpark 4.2 or later"
    )
