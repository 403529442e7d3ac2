"""`netalloc compare`: do two builds agree?"""
