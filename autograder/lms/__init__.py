"""The files of learning management systems. Nothing here knows of a course or a gradebook."""
