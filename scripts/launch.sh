# shellcheck shell=bash
# Shared by the launchers, which set $root: builds when needed, then starts a JVM on embedded Spark.
: "${root:?}"
sharing=()

# build_if_stale JAR MODULE...: builds the last module if any of them is newer than its jar.
build_if_stale() {
  local jar=$1 sources=("$root/pom.xml") module
  shift
  for module; do sources+=("$root/$module/pom.xml" "$root/$module/src/main"); done
  is_current "$jar" "${sources[@]}" && return
  if ! command -v mvn >/dev/null; then
    echo "irls: Maven (mvn) is needed to build, and was not found." >&2
    exit 1
  fi
  mkdir -p "$root/target"
  (
    # Launchers that start together build once.
    if command -v flock >/dev/null; then flock 9; fi
    is_current "$jar" "${sources[@]}" && exit
    echo "Building; the first time this also downloads Spark." >&2
    cd "$root" || exit
    if ! mvn -B -Dquick -Dmaven.test.skip -pl "$module" -am package >target/build.log 2>&1; then
      rm -f "$jar"
      tail -n 30 target/build.log >&2
      echo "irls: the build failed; see $root/target/build.log" >&2
      exit 1
    fi
    touch "$jar"
  ) 9>"$root/target/build.lock"
}

is_current() {
  [[ -f $1 && -d $root/spark-jobs/target/spark/jars ]] &&
    [[ -z $(find "${@:2}" -newer "$1" -print -quit) ]]
}

# The JVM announces the Vector API on standard error, and has no flag against that.
hide_incubator_notice() {
  trap '' INT TERM
  local line
  while IFS= read -r line; do
    [[ $line == "WARNING: Using incubator modules"* ]] && break
    printf '%s\n' "$line"
    [[ $line == *"Picked up"* ]] || break
  done
  exec cat
}

# run_java CLASS_PATH MAIN ARGUMENT...
run_java() {
  local spark=$root/spark-jobs/target/spark terminal=false options
  # Executors of a local-cluster master are started from this folder.
  [[ -f $spark/RELEASE ]] || touch "$spark/RELEASE"
  export SPARK_HOME=$spark SPARK_SCALA_VERSION=2.13
  # Spark stays on loopback unless the master is on another machine.
  if [[ ! $* =~ master[\ =] || $* =~ master[\ =](local|spark://(localhost|127\.)) ]]; then
    export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
  fi
  [[ -t 2 ]] && terminal=true
  read -ra options <<<"${IRLS_JAVA_OPTS:-}"
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" "@$root/scripts/jvm.options" -XX:MaxRAMPercentage=70 \
    "-Dirls.terminal=$terminal" ${sharing[@]+"${sharing[@]}"} ${options[@]+"${options[@]}"} \
    -cp "$1:$spark/jars/*${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}" "${@:2}" \
    2> >(hide_incubator_notice >&2)
}

# share_classes JAR COMMAND...: the first run that starts Spark saves the classes it has loaded,
# and later runs map them, which takes a third off a short job.
share_classes() {
  local jar=$1 archive=$root/spark-jobs/target/irls.jsa given
  read -ra given <<<"${IRLS_JAVA_OPTS:-}"
  # A run that ended before Spark started has left a small archive.
  if [[ -f $archive && $archive -nt $jar && -n $(find "$archive" -size +100M) ]]; then
    sharing=("-XX:SharedArchiveFile=$archive")
  elif [[ ${2:-} =~ ^(complete|predict|recommend|similar|evaluate|decompose|fit|sweep)$ && ! $* =~ --(help|dry-run) && -w $root/spark-jobs/target ]] &&
    "${JAVA_HOME:+$JAVA_HOME/bin/}java" -XX:MaxRAMPercentage=70 ${given[@]+"${given[@]}"} -Xshare:on -version &>/dev/null; then
    sharing=("-XX:ArchiveClassesAtExit=$archive")
  fi
  sharing+=(-Xlog:disable -Xlog:all=error:stderr "-Xlog:cds*=off:stderr")
}
