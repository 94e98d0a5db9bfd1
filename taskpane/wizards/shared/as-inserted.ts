/** The remark of a sheet whose answer in words quotes figures that an edit would change. */
export const AS_INSERTED = "The words above stay as they were inserted.";
