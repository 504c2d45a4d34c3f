soil: loam
county: Kent
