/** What all readers and writers share: files, places in them, numbers and messages. Internal. */
package irls.spark.io;
